"""ORC's own files, made up here in their three forms, as a polar and as a case."""

import json
import random
from contextlib import suppress

import pytest

from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.case.load import load_case, read_case
from meltemi.case.orc import case_source, figures_of, find_certificate
from meltemi.case.root import Case
from meltemi.cli import main
from meltemi.formats.polars import PolarOptions, read_polar
from meltemi.model.certificate import complete_case

FIGURES = {
    "loa": 11.0, "sailing_length": 10.0, "beam": 3.6, "draft": 1.8, "displacement": 6000, "sailing_displacement": 6900,
    "crew": 650, "wetted_area": 28.0, "main": 36.0, "jib": 33.0, "spinnaker": 0, "asymmetric": 0, "year": 2005,
}  # fmt: skip
ENTRY = {
    "LOA": 11, "IMSL": 10, "MB": 3.6, "Draft": 1.8, "Dspl_Measurement": 6000, "Dspl_Sailing": 6900, "CrewWT": 650,
    "WSS": 28, "Area_Main": 36, "Area_Jib": 33, "Area_Sym": None, "Age_Year": 2005,
    "Allowances": {
        "WindSpeeds": [6, 12], "R52": [720, 520], "R90": [620, 470], "R150": [900, 545],
        "Beat": [1125, 750], "BeatAngle": [44, 40], "Run": [1030, 620], "GybeAngle": [143, 155],
    },
}  # fmt: skip
FLEET = [
    ENTRY | {"RefNo": "0001AAA", "SailNo": "GBR 1234", "YachtName": "Şimşek"},
    ENTRY | {"RefNo": "0002BBB", "SailNo": "GBR 99", "YachtName": "Tern", "LOA": 11.2},
    ENTRY | {"RefNo": "0003CCC", "SailNo": "GBR 99", "YachtName": "Tern", "LOA": "?", "Family": "DH"},
]
JSON = Source("GBR.json", json.dumps({"rms": FLEET}).encode("utf-8-sig"))
CSV = Source(
    "GBR.csv",
    "SAILNUMB,NAME,YEAR,D,CREW,LOA,IMSL,DRAFT,BMAX,DSPL,INDEX,DA,UA12,DA12,UP12,R5212,R9012,R15012,D12,ReferenceNo,"
    "DSPS,WSS,MAIN,GENOA,SYM,ASYM,R906\n"
    'GBR 1234,"Şimşek",2005,C,650,11.000,10.000,1.800,3.60,6000.,0.0,0.2,40,155,750,520,470,545,620,0001AAA,'
    "6900,28.0,36.0,33.0,0.0,0.0,620\n".encode(),
)
RMS_HEADING = (
    "SAILNUMB NAME     YEAR D CREW DD_MM_yyYY HH:MM:SS  LOA   IMSL   DRAFT  BMAX   DSPL  INDEX  UA12  DA12   UP12  "
    "R5212  R9012 R15012    D12 ReferenceNo    DSPS     WSS    MAIN   GENOA     SYM    ASYM\n"
)
RMS_LINE = (
    "GBR 1234 Şimşek   2005 C  650 21 04 2016 16:11:00 11.000 10.000 1.800  3.60   6000.   0.0  40.0 155.0  750.0  "
    "520.0  470.0  545.0  620.0 0001AAA        6900    28.0    36.0    33.0     0.0     0.0\n"
)
FORMS = {
    "json": JSON,
    "csv": CSV,
    "continental csv": Source("GBR.csv", CSV.data.replace(b",", b";").replace(b".", b",")),
    "rms": Source("GBR.rms", (RMS_HEADING + RMS_LINE).encode("cp1254")),
    "rms without a reference": Source(
        "GBR.rms", (RMS_HEADING + RMS_LINE.replace("0001AAA", " " * 7)).encode()
    ),
    "rms padded by bytes": Source("GBR.rms", (RMS_HEADING + RMS_LINE.replace("Şimşek  ", "Şimşek")).encode()),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_her_figures_and_her_rated_speeds(form):
    assert figures_of(find_certificate(FORMS[form], "gbr1234")) == FIGURES
    polar = read_polar(FORMS[form], PolarOptions(boat="GBR-1234", speed_unit="kn"))
    assert polar.speeds([90], [12]).item() == pytest.approx(3600 / 470)
    assert polar.curves[-1].target("beat") == pytest.approx((40, 4.8))
    assert polar.curves[-1].target("run") == pytest.approx((155, 3600 / 620))


def test_she_is_found_by_reference_or_name_whatever_her_neighbours_hold():
    assert find_certificate(JSON, "simsek").reference == "0001AAA"
    assert figures_of(find_certificate(JSON, "0002bbb"))["loa"] == 11.2
    with pytest.raises(InputError, match=r"certificate 3: found '\?' for LOA"):
        figures_of(find_certificate(JSON, "0003CCC"))


@pytest.mark.parametrize(
    ("boat", "told"),
    [
        (None, "holds 3 certificates"),
        ("Tern", r"2 certificates .* Tern \(GBR 99, 0002BBB\); Tern \(GBR 99, DH, 0003CCC\)"),
        ("1234", r"Near matches: Şimşek \(GBR 1234, 0001AAA\)\.$"),
        ("Turn", "Near matches: Tern"),
    ],
)
def test_a_doubtful_choice_is_listed_and_never_taken(boat, told):
    with pytest.raises(InputError, match=told) as caught:
        find_certificate(JSON, boat)
    assert caught.value.key == "certificate.boat"


def test_a_file_is_the_same_yacht_as_its_typed_figures_and_a_typed_one_wins():
    filed = Case.parse({"certificate": {"file": "GBR.json", "boat": "GBR 1234", "crew": 400}}, lambda _: JSON)
    typed = Case.parse({"certificate": FIGURES | {"crew": 400}})
    first, second = (complete_case(case, Notes()) for case in (filed, typed))
    assert first.model_dump(exclude={"certificate"}) == second.model_dump(exclude={"certificate"})
    assert (first.rig.spinnaker_area, first.rig.asymmetric_area, first.crew.mass) == (0, 0, 400)


def test_a_missing_mainsail_is_said_to_be_a_guess():
    source, notes = Source("one.json", json.dumps(ENTRY | {"Area_Main": None}).encode()), Notes()
    complete_case(Case.parse({"certificate": {"file": "one.json"}}, lambda _: source), notes)
    assert "gives no mainsail" in notes.warnings[0]


def test_new_types_out_her_figures(tmp_path):
    (tmp_path / "GBR.json").write_bytes(JSON.data)
    with pytest.raises(SystemExit) as ended:
        main(["new", str(tmp_path / "GBR.json"), str(tmp_path / "boat.toml"), "--boat", "0001AAA"])
    case = load_case(tmp_path / "boat.toml")
    assert (ended.value.code, case.name, case.to_dict()["certificate"]) == (0, "Şimşek", FIGURES)


def test_the_file_stands_for_a_case(tmp_path):
    (tmp_path / "GBR.json").write_bytes(JSON.data)
    chosen = {"certificate.boat": "0002BBB"}
    case = read_case(
        case_source(tmp_path / "GBR.json", chosen), lambda name: Source.read(tmp_path / name), chosen
    )
    assert (case.name, complete_case(case, Notes()).hull.loa) == ("Tern", 11.2)


def test_a_name_in_the_file_is_never_opened(tmp_path):
    (other := tmp_path / "other.json").write_text(json.dumps(ENTRY))
    pointer = {"$ref": other.as_uri(), "file": str(other)}
    source = Source("GBR.json", json.dumps({"rms": [pointer | {"LOA": 9, "Allowances": pointer}]}).encode())
    assert figures_of(find_certificate(source, None)) == {"loa": 9, "spinnaker": 0, "asymmetric": 0}
    with pytest.raises(InputError, match="has no speeds"):
        read_polar(source)


def test_any_damage_gives_a_result_or_a_refusal():
    chance, read = random.Random(2), 0
    for _ in range(300):
        data = bytearray(chance.choice(list(FORMS.values())).data)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(data))
            data[at : at + chance.randint(0, 9)] = chance.choice(
                [b"", b",", b"\n", b"-", b"0", b"[]", b"1e999", b"  "]
            )
        source = Source("damaged", bytes(data))
        with suppress(InputError):
            read += bool(figures_of(find_certificate(source, "GBR 1234")))
        with suppress(InputError):
            read_polar(source, PolarOptions(boat="GBR 1234"))
    assert read > 30
