"""A figure in the manual that has left its source is found."""

import pytest

from validation import PICTURES, topics
from validation.drift import drifted, stray_markers, unmarked

EXCERPT = """<!-- printed by speeds -->
| Fleet | Speed | Bias | Theirs |
|---|---|---|---|
| 488 sloops | 1.4 % | −0.25 | *9.9 %* |
"""
PAGE = """<!-- printed by speeds: Errors -->
| Fleet | Boats | Speed | *Allowed* |
|---|---|---|---|
| Sloops of 2026 | 1,393 | **1.4 %** (*9.9*) | 2 % |
| Ketches | 33 | −2.6 % | 3 % |

<!-- printed by speeds: Heel -->
The YD-41 heels [3.0°](page.md#in-20-kn)
more with `flat = 0.5`.

This paragraph, with its 7, is not covered.
"""
PRINTED = """Errors: in 6 to 20 kn
  sloops of 2026: 1393  1.43
  ketches: 33  -2.65
Heel: 3.04 deg
"""


@pytest.fixture
def docs(tmp_path):
    (tmp_path / "page.md").write_text(PAGE, encoding="utf-8")
    return tmp_path


def test_a_row_of_an_excerpt_must_stand_on_one_line_in_its_order(tmp_path):
    (tmp_path / "page.md").write_text(EXCERPT, encoding="utf-8")
    assert not drifted("speeds", "sloops: speed 1.437, bias -0.252", tmp_path)
    assert not drifted("another_topic", "", tmp_path)
    for printed in (
        "speed 1.6, bias -0.25",
        "bias -0.25, speed 1.4",
        "speed 1.4\nbias -0.25",
        "speed 1.4, bias 0.25",
    ):
        assert drifted("speeds", printed, tmp_path) == ["page.md: | 488 sloops | 1.4 % | −0.25 | *9.9 %* |"]


def test_tables_and_paragraphs_agree_with_their_sections(docs):
    assert not drifted("speeds", PRINTED, docs)
    assert not stray_markers(["speeds"], docs)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1393", "1394"),
        ("1.43", "1.47"),
        ("1.43", "nan"),
        ("-2.65", "2.65"),
        ("3.04", "3.10"),
        ("3.04", "3"),
        ("Heel:", "Leeway:"),
        ("-2.65\n", "-2.65\n  yawls: 2  4.45\n"),
        ("  ketches: 33  -2.65\n", ""),
        ("1393  1.43\n  ketches: 33  -2.65", "33  -2.65\n  ketches: 1393  1.43"),
    ],
)
def test_any_change_of_a_section_is_found(docs, old, new):
    assert drifted("speeds", PRINTED.replace(old, new), docs)


@pytest.mark.parametrize(
    "text",
    [
        "<!-- printed by sppeds: Heel -->\n3.0°",
        "<!-- printed by -->\n3.0°",
        "<!-- printed by speeds, Heel -->\n3.0°",
        "<!-- printed by speeds: Heel -->\nNo figure.",
        "<!-- held by tests/test_nothing.py -->\n3.0°",
    ],
)
def test_a_marker_that_checks_nothing_is_found(tmp_path, text):
    (tmp_path / "page.md").write_text(text, encoding="utf-8")
    assert stray_markers(["speeds"], tmp_path)


def test_a_table_or_a_figure_without_a_marker_is_found():
    assert not unmarked(PAGE)
    assert unmarked(f"{PAGE}\n| a |\n|---|\n\nIt is 3 % out.\n") == ["| a |\n|---|", "It is 3 % out."]


def test_the_manuals_markers_name_topics_and_tests():
    assert stray_markers(topics()) == []


@pytest.mark.parametrize("page", sorted(PICTURES.glob("*.md")), ids=lambda page: page.name)
def test_every_table_and_figure_of_the_validation_has_a_marker(page):
    assert unmarked(page.read_text(encoding="utf-8")) == []
