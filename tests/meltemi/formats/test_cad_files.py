"""IGES, STEP, Rhino and ORC files, and that no hull file makes us open another."""

import base64
import subprocess
import sys
import uuid
from contextlib import suppress

import ezdxf
import numpy as np
import pytest
import rhino3dm

from hullgen.hull import Hull, Section
from hullgen.part_shapes import keel_of, rudder_of
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.formats.hulls import HullFile, cad, read_boat, write_hull

# One side of a vee prism, 10 m long, 1.5 m in half-breadth and 1 m deep: it holds 15 m3.
SIDE = np.array([[0, 0, 0], [10, 0, 0], [0, 1.5, 1], [10, 1.5, 1]], dtype=float)


def read(data, name="hull", **keys):
    notes = Notes()
    data = data.encode() if isinstance(data, str) else data
    return read_boat(Source(name, data), HullFile(**keys), notes), " ".join(notes.warnings)


def iges(flag, unit, metres, extra=()):
    points = ",".join(f"{value:.5f}" for value in SIDE.ravel() / metres)
    entities = [f"128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,{points},0.,1.,0.,1.;", *extra]
    head = f"1H,,1H;,1Ha,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,{flag},{len(unit)}H{unit},"
    sections = {"S": [""], "G": [head, "1,1.,15H20200101.000000,1.E-6,0.,1Ha,1Ha,11,0;"], "D": [], "P": []}
    for text in entities:
        kind, cells = int(text[:3]), text.replace(",", ",\n").splitlines()
        rows = ["".join(cells[at : at + 4]) for at in range(0, len(cells), 4)]
        entry, start = len(sections["D"]) + 1, len(sections["P"]) + 1
        sections["D"] += [
            f"{kind:8}{start:8}" + f"{0:8}" * 6 + "0" * 8,
            f"{kind:8}{0:8}{0:8}{len(rows):8}{0:8}",
        ]
        sections["P"] += [f"{row:64}{entry:8}" for row in rows]
    sections["T"] = ["".join(f"{mark}{len(lines):7}" for mark, lines in sections.items())]
    return "".join(
        f"{line:72}{mark}{at:7}\n" for mark, lines in sections.items() for at, line in enumerate(lines, 1)
    )


def step(prefix, metres, extra=""):
    points = "".join(
        f"#{at}=CARTESIAN_POINT('',({x:.1f},{y:.1f},{z:.1f}));\n"
        for at, (x, y, z) in enumerate(SIDE / metres, 21)
    )
    return f"""ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));
ENDSEC;
DATA;
#1=APPLICATION_CONTEXT('');
#2=PRODUCT('hull','hull','',(#3));
#3=PRODUCT_CONTEXT('',#1,'mechanical');
#4=PRODUCT_DEFINITION_FORMATION('','',#2);
#5=PRODUCT_DEFINITION('design','',#4,#6);
#6=PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design');
#7=PRODUCT_DEFINITION_SHAPE('','',#5);
#8=SHAPE_DEFINITION_REPRESENTATION(#7,#9);
#9=GEOMETRICALLY_BOUNDED_SURFACE_SHAPE_REPRESENTATION('',(#13),#10);
#10=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#11,#12))REPRESENTATION_CONTEXT('',''));
#11=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({prefix},.METRE.));
#12=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#13=GEOMETRIC_SET('',(#14));
#14=B_SPLINE_SURFACE_WITH_KNOTS('',1,1,((#21,#22),(#23,#24)),.UNSPECIFIED.,.F.,.F.,.F.,(2,2),(2,2),
(0.,1.),(0.,1.),.UNSPECIFIED.);
{points}{extra}ENDSEC;
END-ISO-10303-21;
"""


def orc_stations():
    """A vee prism from the stem aft, in mm, with a bulb that overhangs its fin."""
    bulb, gap = [(-2000, 0), (-1850, 150), (-1700, 0)], [(-1000, -200)]
    fin = [(-2000, 0), (-1850, 150), (-1720, 30), (-480, 30)]
    below = {x: [*bulb, *gap, (-500, 0)] for x in (4001, 4499, 5101, 5999)}
    below |= dict.fromkeys((4500, 4800, 5100), tuple(fin))
    places = sorted({0, 2000, 4000, 6000, 8000, 10000, *below})
    return [(x, [*below.get(x, [(-500, 0)]), (500, 1500)]) for x in places]


def orc_text():
    lines = [" 12:00:00, 01-02-03,A,  1,B,C, 0301", *["  0.000,  0.000,  0.000,  0.000"] * 2]
    lines.append(f"{len(orc_stations())}, 10.000,  0.000,  0.000")
    for x, points in orc_stations():
        lines += [f"{x}., {len(points)}, 3, 0,", *(f"{z}.0, {y}.0, 0" for z, y in points)]
    return "\r\n".join(lines)


def orc_xml(doctype=""):
    stations = "".join(
        f'<station x="{x}">' + "".join(f'<point y="{y}" z="{z}" code="0"/>' for z, y in points) + "</station>"
        for x, points in orc_stations()
    )
    strips = "".join(
        f'<strip thickness="36"><lead x="0" z="{z}"/><chord x="300"/></strip>' for z in (0, -1000)
    )
    rudder = (
        f'<appendage apptype="2"><parentanchor x="9500" y="750" z="0"/><rotation x="15"/>{strips}</appendage>'
    )
    return f'<?xml version="1.0"?>{doctype}<ORC><offset loa="10">{stations}{rudder}</offset></ORC>'


def saved(model):
    return base64.b64decode(model.Encode())


@pytest.mark.parametrize(
    "text", [iges(1, "INCH", 0.0254), step("$", 1.0)], ids=["IGES in inches", "STEP in metres"]
)
def test_a_surface_has_the_size_that_its_file_states(text):
    pytest.importorskip("cascadio")
    boat, warnings = read(text.replace("\n", "\r\n"), units="ft")
    assert (boat.hull.loa, boat.hull.solid.volume) == pytest.approx((10.0, 15.0), rel=1e-3)
    assert "hull.units was not used" in warnings


def test_a_3dm_gives_its_unit_its_trimmed_faces_and_only_what_is_visible():
    model, point = rhino3dm.File3dm(), rhino3dm.Point3d
    model.Settings.ModelUnitSystem = rhino3dm.UnitSystem.Feet
    corners = [point(*each) for each in SIDE[[0, 1, 3, 2, 0]] / 0.3048]
    model.Objects.AddBrep(
        rhino3dm.Brep.CreateTrimmedPlane(rhino3dm.Plane(*corners[:3]), rhino3dm.PolylineCurve(corners))
    )
    hidden = rhino3dm.ObjectAttributes()
    hidden.Visible = False
    model.Objects.AddBrep(rhino3dm.Sphere(point(0, 0, 0), 50.0).ToBrep(), hidden)
    boat, warnings = read(saved(model))
    assert boat.hull.solid.volume == pytest.approx(15.0, rel=0.003)
    assert "hidden objects" in warnings


def test_without_the_kernel_the_message_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr(cad, "find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install cascadio"):
        read(step("$", 1.0))


def test_the_limits_hold_for_surfaces(monkeypatch):
    model = rhino3dm.File3dm()
    model.Objects.AddBrep(rhino3dm.Sphere(rhino3dm.Point3d(0, 0, 0), 1.0).ToBrep())
    data = saved(model)
    monkeypatch.setattr(limits, "MESH_TRIANGLES", 100)
    with pytest.raises(InputError, match="Too many triangles"):
        read(data)
    monkeypatch.setattr(cad.limits, "MESHING_SECONDS", 0)
    with pytest.raises(InputError, match="not meshed in 0 s"):
        read(data)


@pytest.mark.parametrize("name", ["a.igs", "a.step", "a.3dm", "a.off"])
def test_a_damaged_file_is_refused_by_name(name):
    whole = {"a.igs": iges(6, "M", 1.0), "a.step": step("$", 1.0), "a.3dm": cad.RHINO_MARK.decode() * 9}
    with pytest.raises(InputError, match=name):
        read(whole.get(name, orc_text())[:-150], name)


@pytest.mark.parametrize("text", [orc_text(), orc_xml()], ids=["text", "XML"])
def test_orcs_offsets_give_her_hull_and_a_bulb_with_open_water_above_it(text):
    boat, _ = read(text, loft=False)
    keel = keel_of(boat.part("keel"), boat.hull)
    assert boat.hull.solid.volume == pytest.approx(15.0, rel=1e-3)
    found = (keel.fin.root_x, keel.fin.span, keel.fin.mean_chord, keel.bulb.length)
    assert found == pytest.approx((5.5, 1.5, 0.6, 2.0), rel=0.01)


def test_orcs_xml_lists_twin_rudders_apart():
    boat, _ = read(orc_xml(), loft=False)
    blade = rudder_of(boat.part("rudder"), boat.hull, 0.0)
    found = (blade.root_x, blade.root_y, blade.area, np.degrees(blade.cant), blade.thickness_ratio)
    assert found == pytest.approx((0.5, 0.75, 0.3, 15.0, 0.12), rel=0.03)


@pytest.mark.parametrize("text", [orc_text(), orc_xml()], ids=["text", "XML"])
def test_any_damage_to_orcs_offsets_gives_a_hull_or_an_input_error(text):
    random = np.random.default_rng(15)
    for _ in range(60):
        at = random.integers(len(text))
        put = random.choice(["", "-", "9" * 12, ",", "\n", "nan", '"', "0", "1e999"])
        with suppress(InputError):
            assert read(text[:at] + put + text[at + random.integers(6) :], "a.off")[0].hull.solid.volume > 0.0


def test_a_file_that_names_another_is_refused_before_any_kernel_sees_it(tmp_path, monkeypatch):
    other = tmp_path / "other.step"
    other.write_text(step("$", 1.0))
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: pytest.fail("the kernel was started"))
    links = (
        "DOCUMENT_FILE",
        "document_file /* */ ",
        "DOCUMENT_\nFILE",
        "DCMFL",
        "APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT",
    )
    files = [step("$", 1.0, f"#40={link}('{other}','',$,#41,'',$);\n") for link in links]
    for text in (*files, iges(6, "M", 1.0, ["416,10Hother.step;"])):
        with pytest.raises(InputError, match="refers to other files"):
            read(text)
    for encoding in ("utf-8", "utf-16"):
        with pytest.raises(InputError, match="DOCTYPE"):
            read(orc_xml(f'<!DOCTYPE ORC [<!ENTITY a SYSTEM "{other.as_uri()}">]>').encode(encoding))


def test_a_linked_block_of_a_3dm_is_refused():
    model = rhino3dm.File3dm()
    block = uuid.UUID(int=15)  # whose objects are not in this file
    model.Objects.AddInstanceObject(rhino3dm.InstanceReference(block, rhino3dm.Transform.Identity()))
    with pytest.raises(InputError, match="linked to another file"):
        read(saved(model))


def test_materials_and_attached_drawings_are_not_opened(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hull, opened = Hull([Section(x, [0, 0.5], [0, 0.5]) for x in (0.0, 3.0)], 0.2), []
    (tmp_path / "linked.mtl").write_text("newmtl paint\n")
    for name in ("linked.dxf", "hull.dxf"):
        (tmp_path / name).write_bytes(write_hull(hull, "dxf"))
    drawing = ezdxf.readfile("hull.dxf")
    drawing.add_xref_def(str(tmp_path / "linked.dxf"), "other")
    drawing.modelspace().add_blockref("other", (20, 0, 0))
    drawing.saveas("hull.dxf")
    sys.addaudithook(
        lambda event, given: event == "open" and "linked." in str(given[0]) and opened.append(given[0])
    )
    assert (
        read(b"mtllib linked.mtl\nusemtl paint\ncall linked.mtl\n" + write_hull(hull, "obj"), "a.obj")[
            0
        ].hull.loa
        < 3.1
    )
    boat, warnings = read((tmp_path / "hull.dxf").read_bytes())
    assert (boat.hull.loa, opened) == (pytest.approx(3.0), [])
    assert "was not opened" in warnings
