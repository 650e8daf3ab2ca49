"""A figure in the manual that has left its source is found."""

from validation.drift import drifted

PAGE = """<!-- printed by speeds -->
| Fleet | Speed | Bias | Theirs |
|---|---|---|---|
| 488 sloops | 1.4 % | −0.25 | *9.9 %* |
"""


def test_a_row_must_stand_on_one_line_in_its_order(tmp_path):
    (tmp_path / "page.md").write_text(PAGE, encoding="utf-8")
    assert not drifted("speeds", "sloops: speed 1.437, bias -0.252", tmp_path)
    assert not drifted("another_topic", "", tmp_path)
    for printed in (
        "speed 1.6, bias -0.25",
        "bias -0.25, speed 1.4",
        "speed 1.4\nbias -0.25",
        "speed 1.4, bias 0.25",
    ):
        assert drifted("speeds", printed, tmp_path) == ["page.md: | 488 sloops | 1.4 % | −0.25 | *9.9 %* |"]
