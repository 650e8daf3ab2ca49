"""Meshes, CAD curves and other programs' files, in and out."""

import io
from functools import cache

import ezdxf
import numpy as np
import pytest
import rhino3dm
import trimesh
from ezdxf.addons import r12writer
from hypothesis import given, settings
from hypothesis import strategies as st

from hullgen.hull import Hull, Section
from hullgen.hydrostatics import hydrostatics
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.formats.hulls import FORMATS, read_hull, write_hull
from meltemi.formats.hulls.mesh_writer import closed_mesh
from meltemi.formats.options.hull_file import HullFile

READABLE = list(FORMATS)
# A prism with a vee bottom, 10 m long: each section has 0.5 m2 below the chine and 2.5 m2 above it.
PRISM = Hull([Section(x, [0, 1, 1.5], [0, 0.5, 1.5], (1,)) for x in (0.0, 10.0)], waterline=0.5)
ANGLES = np.linspace(0.0, np.pi / 2, 13)
BOAT = Hull(
    [
        Section(
            x,
            1.6 * (1 - ((x - 4) / 6) ** 2) * np.sin(ANGLES),
            1.2 - (1.2 - 0.02 * (x - 5) ** 2) * np.cos(ANGLES),
        )
        for x in np.linspace(0.0, 10.0, 31)
    ],
    waterline=0.6,
)


def read(data, name="hull", **keys):
    notes = Notes()
    data = data.encode() if isinstance(data, str) else data
    return read_hull(Source(name, data), HullFile(**keys), notes), " ".join(notes.warnings)


def stl(*meshes):
    return trimesh.util.concatenate(meshes).export(file_type="stl")


def box(low, high):
    return trimesh.creation.box(bounds=[low, high])


def mesh(hull=BOAT):
    return trimesh.Trimesh(*closed_mesh(hull), process=False)


def assert_same(hull, original=BOAT, tolerance=0.003):
    found, expected = (hydrostatics(each, original.waterline) for each in (hull, original))
    assert (found.volume, found.lcb) == pytest.approx((expected.volume, expected.lcb), rel=tolerance)


def changed(form):
    vertices, faces = closed_mesh(BOAT)
    centres = vertices[faces].mean(axis=1)
    if form == "inverted normals":
        faces[::2] = faces[::2, ::-1]
    elif form == "no deck":
        faces = faces[centres[:, 2] < 1.1999]
    elif form in ("port half", "starboard half"):
        faces = faces[(centres[:, 1] * (1 if form == "port half" else -1) > 0) & (centres[:, 2] < 1.1999)]
        faces = faces[np.ptp(vertices[faces][..., 0], axis=1) > 0]
    elif form == "doubled faces":
        faces = np.vstack([faces, faces[:, ::-1]])
    elif form == "cracks":
        vertices = vertices[faces].reshape(-1, 3) + np.random.default_rng(1).normal(
            0, 2e-4, (faces.size, 3)
        ) * [0, 1, 1]
        faces = np.arange(faces.size).reshape(-1, 3)
    elif form == "y up":
        vertices = vertices[:, [0, 2, 1]]
    elif form == "bow toward -y":
        vertices = vertices[:, [1, 0, 2]] * [1, -1, 1]
    elif form == "off the axis":
        vertices[:, 1] += 1.6
    return trimesh.Trimesh(vertices, faces, process=False)


@pytest.mark.parametrize(
    "form",
    [
        "inverted normals",
        "no deck",
        "port half",
        "starboard half",
        "doubled faces",
        "cracks",
        "y up",
        "bow toward -y",
        "off the axis",
    ],
)
def test_a_mesh_gives_the_same_hull_whatever_its_faults(form):
    hull, warnings = read(stl(changed(form)), units="m")
    assert_same(hull)
    assert hull.solid.volume == pytest.approx(BOAT.solid.volume, rel=0.003)
    assert bool(warnings) == (form in ("y up", "bow toward -y", "off the axis"))


def test_text_stl_and_obj_with_polygons_are_read():
    text = mesh(PRISM).apply_scale(1000).export(file_type="stl_ascii")
    assert read(text.upper().replace("\n", "\r\n").encode("utf-16"), units="mm")[
        0
    ].solid.volume == pytest.approx(30.0)
    corners = "".join(f"v {x} {y} {z}\n" for x in (0, 8) for y, z in ((-1, 1), (-1, 0), (1, 0), (1, 1)))
    obj = f"mtllib none.mtl\n{corners}f 1/1/1 2/1/1 6/1/1 5/1/1\ng bottom\nf 2//1 3//1 7//1 6//1\nf -6 -5 -1 -2\n"
    assert read(obj, units="m")[0].solid.volume == pytest.approx(16.0)


def test_keel_and_bulb_that_overlap_the_hull_count_once():
    hull, fin, bulb = (
        box((0, -1.5, 0), (10, 1.5, 1)),
        box((4, -0.1, -1.5), (6, 0.1, 0.5)),
        box((3, -0.3, -1.8), (7, 0.3, -1.4)),
    )
    found, _ = read(stl(hull, fin, bulb), units="m")
    assert hydrostatics(found, 0.5).volume == pytest.approx(15 + 2 * 0.2 * 1.4 + 4 * 0.6 * 0.4, rel=0.002)
    assert found.profile.min() == pytest.approx(-1.8)


def test_twin_rudders_are_left_out_with_a_warning():
    rudders = [box((0.5, y - 0.05, -1), (1, y + 0.05, 0.1)) for y in (-1, 1)]
    found, warnings = read(stl(box((0, -1.5, 0), (10, 1.5, 1)), *rudders), units="m")
    assert found.solid.volume == pytest.approx(30.0)
    assert "twin rudders" in warnings


def test_a_deckhouse_gives_way_to_a_flat_deck_unless_it_is_kept():
    data = stl(box((0, -1.5, 0), (10, 1.5, 1)), box((3, -1, 0.9), (7, 1, 1.5)))
    flat, warnings = read(data, units="m")
    assert (flat.solid.volume, flat.sheer.max()) == pytest.approx((30.0, 1.0))
    assert "hull.deck" in warnings
    assert read(data, units="m", deck="as-drawn")[0].solid.volume == pytest.approx(34.0, rel=0.002)


def test_a_bulwark_adds_no_buoyancy():
    walled = Hull([Section(x, [0, 1.5, 1.5, 1.45, 1.45, 0.01], [0, 0, 1.3, 1.3, 1, 1]) for x in (0.0, 10.0)])
    assert read(write_hull(walled, "stl"))[0].sheer == pytest.approx(1.0, abs=0.01)


def test_a_round_body_keeps_its_top():
    cylinder = trimesh.creation.cylinder(radius=1.0, segment=[(0, 0, 0), (8, 0, 0)], sections=96)
    assert read(stl(cylinder), units="m")[0].solid.volume == pytest.approx(cylinder.volume, rel=1e-4)


@cache
def our_dxf():
    return write_hull(BOAT, "dxf").decode()


def drawing(edit):
    """Return our DXF of the boat with each section redrawn by `edit(space, points, attributes)`."""
    document = ezdxf.read(io.StringIO(our_dxf()))
    space = document.modelspace()
    for line in space.query("POLYLINE[layer=='SECTIONS']"):
        edit(space, np.array([point.xyz for point in line.points()]), {"layer": "Sections"})
        space.delete_entity(line)
    return document


def saved(document, binary=False):
    stream = io.BytesIO() if binary else io.StringIO()
    document.write(stream, fmt="bin" if binary else "asc")
    return stream.getvalue()


def as_block(space, points, attributes):
    block = space.doc.blocks.new(f"station {points[0, 0]:.2f}")
    block.add_polyline3d(points - [points[0, 0], 0, 0])
    space.add_blockref(block.name, (points[0, 0], 0, 0), dxfattribs=attributes)


EDITS = {
    "splines": lambda space, points, layer: space.add_spline(points, dxfattribs=layer),
    "reversed and split": lambda space, points, layer: [
        space.add_polyline3d(part, dxfattribs=layer) for part in (points[:5:-1], points[:7])
    ],
    "exploded": lambda space, points, layer: [
        space.add_line(a, b, dxfattribs=layer) for a, b in zip(points[1:], points, strict=False)
    ],
    "mirrored": lambda space, points, layer: [
        space.add_polyline3d(points * [1, side, 1], dxfattribs=layer) for side in (1, -1)
    ],
    "flat polylines": lambda space, points, layer: space.add_lwpolyline(
        points[:, 1:], dxfattribs={**layer, "extrusion": (1, 0, 0), "elevation": points[0, 0]}
    ),
    "blocks": as_block,
    "another layer": lambda space, points, layer: space.add_polyline3d(points),
}


@pytest.mark.parametrize("edit", EDITS)
def test_our_dxf_reads_back_after_editing_in_cad(edit):
    hull, warnings = read(saved(drawing(EDITS[edit]), binary=edit == "mirrored"))
    assert_same(hull, tolerance=0.008 if edit == "splines" else 1e-3)  # a spline bulges beyond the polygon
    assert not warnings


def test_a_dxf_in_new_units_and_with_wider_sections_is_read_as_edited():
    document = drawing(
        lambda space, points, layer: space.add_polyline3d(points * [1, 1.1, 1], dxfattribs=layer)
    )
    for entity in document.modelspace():
        entity.scale_uniform(1000)
    document.units = ezdxf.units.MM
    hull, warnings = read(saved(document))
    assert hull.solid.volume == pytest.approx(1.1 * BOAT.solid.volume, rel=1e-3)
    assert "Only the layer SECTIONS" in warnings


def test_freeship_chines_in_feet():
    curves = ["\n".join(f"{x} {y}\t{z}" for x in (0, 5, 10)) for y, z in ((0, 0), (1, 0.5), (1.5, 1.5))]
    hull, _ = read("1\n" + "\n\n".join(curves) + "\n\nEOF  ")
    assert hull.solid.volume == pytest.approx(30.0 * 0.3048**3)


def ghs_component(name, locations, polygon, kind=1):
    sections = "".join(f"{x},{len(polygon)}\n" + "".join(f"{y},{z}\n" for y, z in polygon) for x in locations)
    shape = f"*\n{name}\n2\n{sections}**\n{name}.C\n0\n1\n0,0,0\n{name}\n"
    return f"{shape}***\n{name}\nWATER\n{kind}\n1.025\n0,0,0\n1\n{name}.C\n"


def test_ghs_is_in_feet_with_x_aft_and_unites_the_displacing_parts():
    hull = ghs_component("HULL", (-30, 0), [(0, 0), (5, 0), (5, 4), (0, 4)])
    keel = ghs_component("KEEL", (-12, -6), [(0, -3), (0.5, -3), (0.5, 0), (0, 0)])
    tank = ghs_component("TANK", (-9, -3), [(0, 5), (9, 5), (9, 9), (0, 9)], kind=4)
    found, _ = read(f"Title\nP:M\n{hull}{keel}{tank}****\n")
    assert found.solid.volume == pytest.approx((1200 + 18) * 0.3048**3, rel=1e-4)
    assert found.x[[0, -1]] == pytest.approx([0.0, 30 * 0.3048])


def test_pdstrip_is_read_by_tokens_and_gets_topsides():
    hull, warnings = read("2 F 0.5\n0. 3 0 -1 0\n1 0.5 0 0.5 1.0D1\n3\n0\n-1 0 1 .5 0 .5\n")
    assert (hull.waterline, hydrostatics(hull, 0.5).volume) == pytest.approx((0.5, 5.0))
    assert hull.sheer == pytest.approx(1.3)
    assert "guess" in warnings


def test_a_hull_that_stops_at_her_waterline_gets_topsides():
    source = Source("hull", write_hull(PRISM, "sections"))
    assert read_hull(source, waterline=1.5).sheer == pytest.approx(1.5 + 0.8)
    assert read_hull(source, waterline=1.4).sheer == pytest.approx(1.5)


@pytest.mark.parametrize("name", READABLE)
def test_a_prism_comes_back_exactly_and_is_known_by_its_content(name):
    found = hydrostatics(read(write_hull(PRISM, name))[0], 0.5)
    assert (found.volume, found.lcb, found.bwl) == pytest.approx((5.0, 5.0, 2.0), rel=1e-4)


def test_the_dxf_audit_is_clean():
    audit = ezdxf.read(io.StringIO(our_dxf())).audit()
    assert not audit.errors
    assert not audit.fixes


@pytest.mark.parametrize("hull", [PRISM, BOAT], ids=["chined", "round"])
def test_the_rhino_surfaces_are_valid_and_enclose_the_hull(hull):
    model = rhino3dm.File3dm.FromByteArray(write_hull(hull, "3dm"))
    assert model.Settings.ModelUnitSystem == rhino3dm.UnitSystem.Meters
    volume = 0.0
    for item in model.Objects:
        surface = item.Geometry
        assert surface.IsValid
        u, v = (
            np.unique([*knots, *np.linspace(knots[0], knots[-1], 40)])
            for knots in map(list, (surface.KnotsU, surface.KnotsV))
        )
        grid = np.array([[(p.X, p.Y, p.Z) for p in (surface.PointAt(a, b) for b in v)] for a in u])
        normals = np.cross(grid[1:, 1:] - grid[:-1, :-1], grid[:-1, 1:] - grid[1:, :-1]) / 2
        volume += np.sum(normals * (grid[1:, 1:] + grid[:-1, :-1] + grid[:-1, 1:] + grid[1:, :-1])) / 12
    assert volume == pytest.approx(hull.solid.volume, rel=0.004)


offsets = st.lists(
    st.tuples(st.sampled_from([0.0, 0.3, 1.0, 1.7]), st.sampled_from([0.0, 0.2, 0.5])), max_size=5
)


@settings(max_examples=15)
@given(st.lists(offsets, min_size=2, max_size=4))
def test_any_hull_makes_a_watertight_mesh(stations):
    sections = [
        Section(
            3.0 * at,
            [0.0, *(y for y, _ in points)],
            np.cumsum([0.1 * at, *(rise + 0.01 for _, rise in points)]),
        )
        for at, points in enumerate(stations)
    ]
    for name in ("stl", "obj"):
        solid = trimesh.load_mesh(io.BytesIO(write_hull(Hull(sections), name)), file_type=name)
        assert solid.is_watertight
        assert solid.is_winding_consistent


SMALL = {
    "sections": "x,y,z\n0,0,0\n0,1,0.5\n0,1.5,1.5\n5,0,0\n5,1,0.5\n5,1.5,1.5\n9,0,1\n9,0.5,1.5\n",
    "offsets": "station,x,z keel,0.5,WL 1.0,z sheer,y sheer\n"
    "0,0,0.6,,1,1.5,1.2\n1,5,0,1,1.4,1.4,1.5\n2,9,0.7,-,0.2,1.6,0.4\n",
    "freeship": "0\n0 0 0\n0 1 0.5\n0 1.5 1.5\n\n9 0 0\n9 1 0.5\n9 1.5 1.5\n\nEOF\n",
    "ghs": "Title\n" + ghs_component("HULL", (-30, 0), [(0, 0), (5, 0), (5, 4), (0, 4)]) + "****\n",
    "pdstrip": "2 T 0.5\n0 3 0\n0 1 1\n0 0.2 0.5\n9 2 0\n0 1\n0 0.5\n",
    "obj": "v 0 0 0\nv 0 1 1\nv 0 -1 1\nv 9 0 1\nf 1 2 3\nf 1 2 4\nf 1 3 4\nf 2 3 4\n",
    "stl": trimesh.Trimesh([(0, 0, 0), (0, 1, 1), (0, -1, 1), (9, 0, 1)], [(0, 1, 3), (0, 3, 2)]).export(
        file_type="stl_ascii"
    ),
    "dxf": "0\nSECTION\n2\nENTITIES\n"
    + "".join(f"0\nLINE\n8\nSECTIONS\n10\n{x}\n20\n0\n30\n0\n11\n{x}\n21\n1\n31\n1\n" for x in (0, 9))
    + "0\nENDSEC\n0\nEOF\n",
}
damage = st.tuples(
    st.floats(0.0, 1.0),
    st.integers(0, 12),
    st.sampled_from(["", "\n", "\n\n", ",", " ", "0", "-", "9e99", "nan", "x", "7", "*"]),
)


@pytest.mark.parametrize("name", SMALL)
@settings(max_examples=12)
@given(changes=st.lists(damage, max_size=3))
def test_a_damaged_file_gives_a_hull_or_an_input_error(name, changes):
    text = SMALL[name]
    for place, length, inserted in changes:
        start = int(place * len(text))
        text = text[:start] + inserted + text[start + length :]
    try:
        volume = read(text, file_format=name)[0].solid.volume
    except InputError:
        assert changes
    else:
        assert 0.0 < volume < np.inf


@pytest.mark.parametrize("name", ["stl", "ghs", "pdstrip", "dxf", "xlsx"])
def test_a_file_that_is_cut_short_is_refused(name):
    data = write_hull(PRISM, name)
    with pytest.raises(InputError, match=r"cut short|not a readable"):
        read(data[: len(data) * 2 // 3], FORMATS[name].file_name)


@pytest.mark.parametrize(
    ("limit", "names"),
    [
        ("FILE_BYTES", ["stl"]),
        ("MESH_TRIANGLES", ["stl", "obj"]),
        ("STATIONS", ["sections", "offsets", "freeship", "ghs", "pdstrip", "dxf"]),
        ("HULL_POINTS", ["sections", "offsets", "freeship", "ghs", "pdstrip", "dxf"]),
    ],
)
def test_a_hull_past_a_limit_is_refused(limit, names, monkeypatch):
    monkeypatch.setattr(limits, limit, 20)
    for name in names:
        with pytest.raises(InputError, match="the limit is 20"):
            read(write_hull(PRISM, name))


def test_a_dxf_without_a_header_is_not_taken_to_state_metres():
    stream = io.StringIO()
    with r12writer(stream) as drawing:
        for x in (0.0, 10_000.0):
            drawing.add_polyline([(x, 0.0, 0.0), (x, 1000.0, 500.0), (x, 1500.0, 1500.0)])
    with pytest.raises(InputError) as raised:
        read(stream.getvalue())
    assert raised.value.key == "hull.units"
    hull, warnings = read(stream.getvalue(), units="mm")
    assert hull.loa == pytest.approx(10.0)
    assert "says that it is in" not in warnings
