"""Case files as Notepad saves them, with paths from Explorer and text from web pages."""

import pytest

import meltemi


@pytest.fixture
def load(tmp_path, caplog):
    caplog.set_level("WARNING", "meltemi")

    def saved_as(text, encoding="utf-8"):
        (tmp_path / "boat.toml").write_bytes(text.encode(encoding))
        return meltemi.load_case(tmp_path / "boat.toml")

    return saved_as


@pytest.mark.parametrize(
    "path", [r"C:\Users\me\hull.stl", r"lines\hull.stl", r"lines\table.csv", r"a\new.obj"]
)
def test_a_backslash_in_a_path_is_explained(load, path):
    with pytest.raises(meltemi.InputError, match="forward slashes, or between single quotes"):
        load(f'[hull]\nfile = "{path}"\n')


def test_a_path_between_single_quotes_is_found_on_any_system(load, tmp_path):
    (tmp_path / "lines").mkdir()
    (tmp_path / "lines" / "table.csv").write_bytes(b"x,y,z")
    assert load("[hull]\nfile = 'lines\\table.csv'\n").source("lines\\table.csv").data == b"x,y,z"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("vcg\u00a0= 1", "no-break space"),
        ("vcg =\u00a01", "no-break space"),
        ("\u00a0vcg = 1", "no-break space"),
        ("displacement = 6\u202f500", "narrow no-break space"),
        ("vcg = 1\u200b", "zero width space"),
        ("vcg = \u22120.1", "minus sign"),
        ("vcg = \u201c1 m\u201d", "left double quotation mark"),
        ("vcg \uff1d 1", "fullwidth equals sign"),
        ("vcg = 0,1", "The line is: vcg = 0,1"),
    ],
)
def test_a_sign_that_looks_right_is_named(load, line, cause):
    with pytest.raises(meltemi.InputError, match=f"line 2.*{cause}"):
        load(f"[mass]\n{line}\n")


@pytest.mark.parametrize(
    ("name", "page"), [("郑和宝船", "cp936"), ("거북선", "cp949"), ("さくら", "cp932"), ("Özüm", "cp1254")]
)
def test_a_name_in_a_code_page_is_read_and_shown_to_the_user(load, caplog, name, page):
    assert load(f'name = "{name}"').name == name
    assert not caplog.text
    assert load(f'name = "{name}"', page).name == name
    assert name in caplog.text
    assert "save the file as UTF-8" in caplog.text


@pytest.mark.parametrize(("name", "page"), [("海风", "cp936"), ("海風號", "cp950"), ("Мир", "cp1251")])
def test_a_name_too_short_to_guess_from_is_read_in_the_machines_own_page(
    load, caplog, monkeypatch, name, page
):
    assert load(f'name = "{name}"', page).name in caplog.text  # garbled perhaps, but not silently
    monkeypatch.setattr("locale.getencoding", lambda: page)
    assert load(f'name = "{name}"', page).name == name
