"""The frame of every report, on the screen and on paper."""

import re
import tomllib
from importlib import import_module
from pathlib import Path

import pypdfium2
import pytest
import xarray as xr

import meltemi
from meltemi.base.notes import Estimate, Notes
from meltemi.base.style import new_figure
from meltemi.cli import main
from meltemi.output.labels import estimate_row, in_words
from meltemi.output.page import Picture, Report, Section, Table, TitleBlock, Verdict, document
from meltemi.output.pdf import typeset

OLD = Path(__file__).parents[2] / "compatibility" / "format-1"
MARKUP = '#panic("x") *b* $x$ <i>'


def pages(pdf):
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(pdf)]


def test_the_command_writes_a_numbered_a4_report_with_her_title_block_and_answer_first(cases, tmp_path):
    settings = ["report.author=Şirin Kınacı", f"report.client={MARKUP}", "report.date=2026-03-01"]
    arguments = [part for each in settings for part in ("--set", each)]
    with pytest.raises(SystemExit) as stop:
        main(["stability", str(cases / "yd41.toml"), "--pdf", "-o", str(tmp_path), *arguments])
    assert stop.value.code == 0
    pdf = (tmp_path / "stability.pdf").read_bytes()
    texts = pages(pdf)
    assert pypdfium2.PdfDocument(pdf)[0].get_size() == pytest.approx((595.3, 841.9), abs=0.1)
    assert all(f"Page {at} of {len(texts)}" in text for at, text in enumerate(texts, 1))
    order = [
        "YD-41",
        MARKUP,
        "Şirin Kınacı",
        "2026-03-01",
        meltemi.__version__,
        "11.90 m",
        "rights",
        "watertight",
    ]
    assert re.search(".*".join(map(re.escape, order)), texts[0])
    assert "Appendix" in texts[-1]
    assert not re.search(r"\b(hull|mass|rig|keel|rudder|stability)\.[a-z]", " ".join(texts))
    page = (tmp_path / "stability.html").read_text(encoding="utf-8")
    assert "Şirin Kınacı" in page
    assert "<i>" not in page


def test_a_wide_table_loses_no_cell_and_a_tall_figure_keeps_its_caption():
    cells = [[f"r{row}c{column:02}x" for column in range(40)] for row in range(3)]
    wide, tall = Table([f"Wind {each}" for each in range(40)], cells), new_figure(4.0, 30.0)
    blocks = [Verdict("The answer", True), wide, Table(["Empty"], []), Picture(tall, "The caption")]
    report = Report("Ω" * 200, [Section("First", blocks)], tall, wide)
    texts = pages(typeset(document(report, Notes(warnings=["A doubt"]), "", TitleBlock())))
    assert {cell for row in cells for cell in row} <= set(" ".join(texts).split())
    assert re.search("The answer.*A doubt.*Wind 0", texts[0])
    assert [("The caption" in text) for text in texts] == [False, True]


@pytest.mark.parametrize(
    ("estimate", "row"),
    [
        (("mass.lcg", "5.4", "above B"), ("Mass", "LCG", "5.4 m", "Above B")),
        (("keel.sweep (Bulb)", "5", "usual"), ("Keel", "Keel's sweep (Bulb)", "5°", "Usual")),
        (("rig.sail.0.hoist", "17", "as mass.vcg"), ("Rig", "Hoist, sail 1", "17 m", "As VCG")),
        (("point.helm.z", "1.2 (it varies)", "deck"), ("Place", "Height, helm", "1.2 m (it varies)", "Deck")),
        (("rig.pole", "true", "from hull.stl"), ("Rig", "Spinnaker or whisker pole", "yes", "From hull.stl")),
    ],
)
def test_an_estimate_has_a_label_and_a_unit(estimate, row):
    assert estimate_row(Estimate(*estimate)) == row


def test_a_setting_to_type_and_a_users_name_stay_as_they_are():
    text = "Try 'keel.one' with sailing.yaw_balance = true, or my-hull.v2.csv."
    assert in_words(text) == text


@pytest.mark.parametrize("command", ["stability", "resistance", "polar", "keel", "study"])
def test_a_result_of_release_one_still_opens_with_an_answer(command):
    old = xr.load_dataset(OLD / f"{command}.nc")
    case = meltemi.Case.parse(
        tomllib.loads(old.attrs["case"]), lambda name: meltemi.Source.read(OLD / name, name)
    )
    report = import_module(f"meltemi.analyses.{command}.report").report(old, case)
    assert isinstance(report.sections[0].blocks[0], Verdict)
    assert {"LOA", "Displacement"} <= report.particulars.keys()
