"""The manual's commands run, its Python runs, and its links and keys are real."""

import html
import re
import shlex
import shutil
from pathlib import Path

import pytest

from meltemi.base import limits
from meltemi.case.reference import reference
from meltemi.cli import main

PROJECT = Path(__file__).parents[2]
DOCS = PROJECT / "docs"
PAGES = [PROJECT / "README.md", *sorted(DOCS.rglob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


def sections_named(page):
    """Return the first column of a page's table of a report's sections."""
    table = re.search(r"^\| Section \|.*\n.*\n((?:\|.*\n)+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return re.findall(r"^\| (.*?) \|", table[1], re.MULTILINE) if table else []


def named(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.relative_to(PROJECT).as_posix())


@named(sorted(DOCS.glob("tutorial-*.md")))
def test_a_tutorial_runs_from_an_empty_folder_and_shows_what_it_says(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    lines = "".join(blocks(page, "console")).replace("\\\n", " ").splitlines()
    commands = [shlex.split(line)[2:] for line in lines if line.startswith("$ meltemi ")]
    assert commands
    for command in commands:
        with pytest.raises(SystemExit) as ended:
            main(command)
        assert ended.value.code == 0, command

    printed = " ".join(capsys.readouterr().out.split())
    assert [line for line in lines if not line.startswith("$") and line not in printed] == []
    reports = "".join(path.read_text(encoding="utf-8") for path in tmp_path.glob("results/*/*.html"))
    headings = [html.unescape(text) for text in re.findall(r"<h2.*?>(.*?)</h2>", reports)]
    assert headings
    assert "[[rig." not in reports  # their reader has never seen a case file
    for name in sections_named(page):
        assert any(heading.startswith(name) for heading in headings), name


@named([page for page in PAGES if "import " in "".join(blocks(page, "python"))])
def test_a_page_of_python_runs(page, tmp_path, monkeypatch, cases, capsys):
    shutil.copytree(cases, tmp_path / "cases")
    monkeypatch.chdir(tmp_path)
    exec("\n".join(blocks(page, "python")), {"__name__": "manual"})
    assert "nan" not in capsys.readouterr().out


@named(PAGES)
def test_links_lead_somewhere(page):
    link = r"""(?:\]\(|<img src=")(?!https?:)([^)#"]*)#?([^)"]*)[)"]"""
    for path, anchor in re.findall(link, page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]


def test_the_case_reference_is_that_of_the_schema():
    assert (DOCS / "case-reference.md").read_text(encoding="utf-8") == reference()


def test_every_limit_is_stated():
    page = (DOCS / "limits.md").read_text(encoding="utf-8")
    for name, value in vars(limits).items():
        if name.isupper() and name != "MEGABYTE":
            figure = f"{value // limits.MEGABYTE} MB" if name.endswith("_BYTES") else f"{value:,}"
            assert re.search(rf"\| {figure}\b.*`{name}`", page), name
