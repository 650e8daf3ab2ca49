import pickle
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

import meltemi
from meltemi.base.source import Source
from meltemi.case.load import read_case
from meltemi.case.root import Case

BOX = "x,y,z\n" + "".join(f"{x},{y},{z}\n" for x in (0, 5, 10) for y, z in ((0, 0), (2, 0), (2, 3)))
CASE = (
    'name = "Şile açıkları"\n[hull]\nfile = "lines/box.csv"\nwaterline = 1.0\n[mass]\ngyradii = [1, 2, 3]\n'
)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "lines").mkdir()
    (tmp_path / "lines" / "box.csv").write_text(BOX)
    (tmp_path / "box.toml").write_text(CASE, encoding="utf-8")
    return tmp_path / "box.toml"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_case_saved_on_windows_is_the_same_case(path, encoding):
    clean = meltemi.load_case(path)
    path.write_bytes(CASE.replace("\n", "\r\n").encode(encoding))
    assert meltemi.load_case(path).fingerprint() == clean.fingerprint()


def test_a_case_carries_its_files_and_its_fingerprint_follows_them(path):
    case = meltemi.load_case(path)
    (path.parent / "lines" / "box.csv").write_text(BOX.replace(",3\n", ",4\n"))
    assert meltemi.load_case(path).fingerprint() != case.fingerprint()
    travelled = pickle.loads(pickle.dumps(case.with_values({"mass.gyradii.1": 2.5})))
    assert travelled.source("lines/box.csv").data == BOX.encode()
    assert travelled.mass.gyradii == (1, 2.5, 3)


def test_a_bundled_case_runs_in_another_folder(path, tmp_path_factory):
    elsewhere = tmp_path_factory.mktemp("elsewhere")
    for name, data in meltemi.load_case(path).bundle("copy.toml").items():
        (elsewhere / name).write_bytes(data)
    assert float(meltemi.hull(meltemi.load_case(elsewhere / "copy.toml")).volume) == pytest.approx(40)


def test_a_changed_case_cannot_reach_for_another_file(path):
    with pytest.raises(meltemi.InputError, match="not part of this case"):
        meltemi.load_case(path).with_values({"hull.file": str(path)})


@pytest.mark.parametrize(
    ("text", "key", "words"),
    [
        ("[keel]\nspam = 1", "keel.spam", "Did you mean 'span'"),
        ("[Mass]", "Mass", "Did you mean 'mass'"),
        ("[mass]\ndisplacement = -5", "mass.displacement", "found -5, but it should be greater than 0"),
        ("[mass]\nvcg = nan", "mass.vcg", "finite"),
        ("[mass]\nvcg = true", "mass.vcg", "should be a number"),
        ('[mass]\nvcg = "1,5 kg"', "mass.vcg", "should be in m"),
        ("[mass]\ngyradii = [1, -2, 3]", "mass.gyradii.1", "greater than 0"),
        ("[keel]\nspan = 1\ndraft = 2", "keel", "not both"),
        ("[[stability.condition]]\nvcg = 1", "stability.condition.0.name", "must be given"),
        ("format = 2", "format", "reads format 1"),
        ("[mass]\nvcg = 1,5", None, "line 2"),
    ],
)
def test_a_mistake_is_named_with_its_place(text, key, words):
    with pytest.raises(meltemi.InputError) as caught:
        read_case(Source("boat.toml", text.encode()))
    assert caught.value.key == key
    assert all(part in str(caught.value) for part in ("boat.toml", key or "", words))


@given(st.text(max_size=100), st.floats(-10, 10))
def test_any_name_and_number_survive_being_written_and_read(name, vcg):
    case = meltemi.Case.parse({"name": name, "mass": {"vcg": vcg}})
    again = meltemi.Case.parse(tomllib.loads(case.to_toml()))
    assert (again.name, again.mass.vcg) == (name, vcg)


_VALUES = st.recursive(
    st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["name", "span", "hs", "x"]), inner)
    ),
    max_leaves=4,
)


@pytest.mark.parametrize("table", list(meltemi.Case.model_fields))
@given(value=_VALUES)
def test_any_value_is_either_taken_or_refused_by_name(table, value):
    try:
        said = meltemi.Case.parse({table: value}).to_toml()
    except meltemi.InputError as error:
        said = str(error)
    assert table in said


def test_a_bundle_renames_her_files_and_no_other_text():
    case = Case.parse({"name": "a.csv", "hull": {"file": "a.csv"}}, lambda name: Source(name, b"x,y,z"))
    tables = tomllib.loads(case.bundle("best.toml")["best.toml"].decode())
    assert (tables["name"], tables["hull"]["file"]) == ("a.csv", "best-a.csv")


@pytest.mark.parametrize(
    ("values", "wanted"), [("wide", "a number"), ([1.0, "wide"], "a number"), ([], "at least 1")]
)
def test_a_studys_values_that_are_no_range_are_judged_as_a_list(values, wanted):
    with pytest.raises(meltemi.InputError, match=wanted):
        Case.parse({"study": {"vary": {"keel.span": values}}})
