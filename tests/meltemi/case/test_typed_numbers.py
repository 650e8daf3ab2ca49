"""Numbers as people type them. A foot is 0.3048 m and a pound 0.45359237 kg, by definition."""

import random
from contextlib import suppress

import pytest

from meltemi.base.errors import InputError
from meltemi.case.root import Case

BASE = {"certificate": {"loa": 11.0}, "weight": [{"name": "anchor", "mass": 20, "x": 1, "z": 1}]}


def typed(dotted, text):
    value = Case.parse(BASE).with_values({dotted: text}).to_dict()
    for part in dotted.split("."):
        value = value[int(part) if part.isdigit() else part]
    return value


@pytest.mark.parametrize(
    ("dotted", "text", "expected"),
    [
        *(
            ("certificate.loa", text, 11.0744)
            for text in (
                "36 ft 4 in",
                "36' 4\"",
                "36'4",
                "36ft4in",
                "36′ 4″",
                "36’4”",
                "36 feet, 4 inches",
                "436 in",
            )
        ),
        ("certificate.loa", "36.5'", 11.1252),
        ("certificate.loa", "36 FT.", 10.9728),
        ("certificate.loa", "36 ft 4½ in", 11.0871),
        ("certificate.loa", "36.00 ft / 10.97 m", 10.9728),
        ("certificate.loa", "10,97 m (36 ft)", 10.97),
        ("certificate.loa", "11,92", 11.92),
        ("certificate.loa", "11,920", 11.92),
        ("certificate.loa", " 11.920\u00a0m", 11.92),
        ("certificate.draft", "1,850 mm", 1.85),
        ("certificate.displacement", "13,500 lb", 6123.497),
        ("certificate.displacement", "6,900 kg", 6900),
        ("certificate.displacement", "6.900 kg", 6900),
        ("certificate.displacement", "6 900", 6900),
        ("certificate.displacement", "6,900 t", 6900),
        ("certificate.displacement", "6 long tons", 6096.281),
        ("certificate.main", "555 sq ft", 51.56119),
        ("certificate.main", "555 sq. ft.", 51.56119),
        ("certificate.main", "555 ft²", 51.56119),
        ("certificate.main", "45,5 m^2", 45.5),
        ("certificate.spinnaker", "1,250 ft2", 116.1288),
        ("certificate.year", "2012", 2012),
        ("mass.displacement", "45,000", 45000),
        ("mass.vcg", "-6 in", -0.1524),
        ("mass.vcg", "-0,125", -0.125),
        ("mass.gyradii", ["4 ft", "2,75", 3], [1.2192, 2.75, 3]),
        ("keel.span", "1,850", 1.85),
        ("keel.thickness", "12 %", 0.12),
        ("wind.speeds", ["5 m/s", "12,5 kts"], [9.719222, 12.5]),
        ("water.density", "1,025", 1025),
        ("water.density", "1.025 t/m3", 1025),
        ("water.viscosity", "1,19e-6", 1.19e-6),
        ("resistance.roughness", "150 µm", 0.15),
        ("sailing.heel_limit", "22,5°", 22.5),
    ],
)
def test_a_typed_number_comes_out_in_the_keys_own_unit(dotted, text, expected):
    assert typed(dotted, text) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("dotted", "text", "cause"),
    [
        ("weight.0.mass", "1,250", "1.25 if the comma is a decimal mark and 1250 if"),
        ("keel.ballast", "2.400", "2.4 if the point is a decimal mark and 2400 if"),
        ("certificate.displacement", "6 tons", "three tons"),
        ("certificate.loa", "36 lb", "should be in m, cm"),
        ("certificate.main", "555 ft", "should be in m2 or sq ft"),
        ("certificate.loa", "36 ft / 12 m", "keep one"),
        ("certificate.loa", "about 11", "should be a number"),
        ("certificate.loa", "11,9,2", "should be a number"),
        ("certificate.loa", "nan", "should be a number"),
        ("certificate.stability_index", "120 m", "without a unit"),
    ],
)
def test_what_is_ambiguous_or_of_another_kind_is_refused_with_the_cause(dotted, text, cause):
    with pytest.raises(InputError, match=cause) as caught:
        typed(dotted, text)
    assert caught.value.key == dotted


def test_the_values_of_a_study_or_a_search_take_their_keys_unit():
    vary = {
        "keel": {"span": ["5 ft", "1,85"]},
        "certificate.crew": {"min": "0.2 t", "max": "400 kg", "count": "3"},
    }
    search = {"search": {"vary": {"span": ["4 ft", "6' 6\""]}}}
    case = Case.parse(BASE | {"study": {"vary": vary}, "redesign": search})
    assert [case.study.values_of(name) for name in case.study.vary] == [[1.524, 1.85], [200, 300, 400]]
    assert case.redesign.search.vary["span"] == (1.2192, 1.9812)


def test_text_stays_text():
    assert typed("name", "36 ft") == "36 ft"


def test_any_text_is_a_number_or_is_refused():
    pieces = [
        "1",
        "36",
        "250",
        "0",
        ",",
        ".",
        " ",
        "'",
        '"',
        "ft",
        "in",
        "m",
        "/",
        " / ",
        "-",
        "e",
        "½",
        "(",
        ")",
        "²",
    ]
    chance, read = random.Random(1), 0
    for _ in range(1500):
        text = "".join(chance.choices(pieces, k=chance.randint(0, 6)))
        with suppress(InputError):
            read += isinstance(Case.parse({"mass": {"vcg": text}}).mass.vcg, float)
    assert read > 50
