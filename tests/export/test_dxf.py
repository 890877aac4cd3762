"""The blanks, read by ezdxf, and the cut list."""

import math

import ezdxf
import ezdxf.path
import numpy as np
import pytest
from export.toy.build import read_csv, write_toy
from export.toy.designer import made, toy_machine, toy_result
from export.toy.drill import bed_plate, drilled

from machinegen.catalog import load_catalog
from machinegen.catalog.stock import Stock
from machinegen.core import materials
from machinegen.core.features import Counterbore, Fit, Hole
from machinegen.core.frames import Frame, X, Y, at
from machinegen.core.shapes import box, cylinder, prism
from machinegen.core.tree import Group, Instance
from machinegen.errors import GeometryError
from machinegen.export.blanks import blank_of
from machinegen.parts.made import cut_plate
from machinegen.structure.weldment import Weldment

BED_AREA = 600 * 300 - 1.25 * math.pi * 40**2 - 100 * 50


def contours(path):
    """Every entity of the file must be a closed path on the one layer."""
    document = ezdxf.readfile(path)
    assert document.units == ezdxf.units.MM and not document.audit().has_errors
    cuts = list(document.modelspace())
    assert all(cut.dxftype() == "LWPOLYLINE" and cut.closed and cut.dxf.layer == "CUT" for cut in cuts)
    return [np.array([point.vec2 for point in ezdxf.path.make_path(cut, segments=4).flattening(0.002)]) for cut in cuts]


def area(path):
    outer, *inner = (ezdxf.math.area(points) for points in contours(path))
    return outer - sum(inner)


def dxf_of(folder, part, weldment=""):
    machine = toy_machine()
    machine.bodies["base"].groups.append(Group("extra", instances=[Instance(part, at())], weldment=weldment))
    return write_toy(folder, toy_result(machine), formats="dxf") / f"dxf/{part.name}.dxf"


def test_area_times_thickness_is_the_volume_of_every_blank(built, result):
    plates = {row["part"]: row for row in read_csv(built / "cut-list.csv") if row["file"]}
    assert plates.keys() == {row["part"] for row in read_csv(built / "bom.csv") if row["plate_thickness_mm"]}
    for name, row in plates.items():
        volume, part = area(built / row["file"]) * float(row["thickness_mm"]), result["parts"][name]
        assert volume == pytest.approx(float(row["blank_volume_mm3"]), rel=1e-3), name
        assert volume * part["density_kg_m3"] * 1e-9 >= 0.999 * part["mass_kg"], name
        assert int(row["quantity"]) == part["quantity"]
    assert {path.name for path in built.glob("dxf/marked/*")} == {path.name for path in built.glob("dxf/*.dxf")}


def test_the_cut_file_as_plain_text_has_units_and_closed_paths_alone(drill_folder):
    """Read without ezdxf, by the group codes of Autodesk's DXF reference."""
    lines = [line.strip() for line in (drill_folder / "dxf/bed.dxf").read_text().splitlines()]
    tags = list(zip(lines[::2], lines[1::2], strict=True))
    assert tags[tags.index(("9", "$ACADVER")) + 1] == ("1", "AC1015")  # AutoCAD 2000
    assert tags[tags.index(("9", "$INSUNITS")) + 1] == ("70", "4")  # millimetres
    assert tags[tags.index(("9", "$MEASUREMENT")) + 1] == ("70", "1")  # metric
    start = tags.index(("2", "ENTITIES"))
    entities = tags[start : tags.index(("0", "ENDSEC"), start)]
    for code, expected in (("0", "LWPOLYLINE"), ("8", "CUT"), ("70", "1")):  # type, layer, closed
        assert [value for found, value in entities if found == code] == [expected] * 3


def test_the_blank_has_its_cut_outs_and_not_its_machined_holes(drill_folder):
    outer, *inner = contours(drill_folder / "dxf/bed.dxf")
    assert area(drill_folder / "dxf/bed.dxf") == pytest.approx(BED_AREA, rel=1e-4)
    assert np.array([outer.min(axis=0), outer.max(axis=0)]) == pytest.approx(np.array([(0, 0), (600, 300)]))
    assert sorted(tuple(points.min(axis=0).round(2)) for points in inner) == [(160, 40), (350, 40)]


def test_holes_are_marked_with_their_size(drill_folder):
    space = ezdxf.readfile(drill_folder / "dxf/marked/bed.dxf").modelspace()
    cut_file = ezdxf.readfile(drill_folder / "dxf/bed.dxf").modelspace()
    assert [cut.get_points() for cut in space.query("LWPOLYLINE")] == [cut.get_points() for cut in cut_file]
    circles = [(circle.dxf.layer, *circle.dxf.center.vec2, 2 * circle.dxf.radius) for circle in space.query("CIRCLE")]
    assert circles == [("MARK", 40, 30, 8), ("MARK", 80, 30, 9)]
    assert [(text.dxf.layer, text.dxf.text) for text in space.query("TEXT")] == [
        ("MARK", "M8, 12 deep"),
        ("MARK", "9 thru, cbore 15, far side"),
        ("MARK", "M6, 14 deep, in edge"),
        ("NOTE", "bed, 1 off, S355J2, 20 mm"),
    ]
    in_edge = space.query("LINE").last
    assert (in_edge.dxf.start, in_edge.dxf.end) == ((0, 150, 0), (14, 150, 0))


def test_the_cut_list_has_plates_and_sawn_stock(drill_folder):
    _, bed, tube = read_csv(drill_folder / "cut-list.csv")
    assert float(bed["blank_volume_mm3"]) == pytest.approx(BED_AREA * 20)
    assert float(bed["blank_mass_kg"]) == pytest.approx(BED_AREA * 20 * 7850e-9, abs=1e-4)
    assert float(bed["cut_length_mm"]) == round(1800 - 80 + 1.25 * math.pi * 80 + 300)
    assert (bed["length_mm"], bed["width_mm"], bed["contours"], bed["marked_holes"]) == ("600", "300", "3", "3")
    assert (tube["stock"], tube["length_mm"], tube["file"], tube["weldment"]) == (
        "tube 40x40x4",
        "600",
        "",
        "welded-frame",
    )


SLAB = box((-50, 50), (-30, 30), (0, 10))
SHADOWS = {
    "pocketed": (SLAB.cut(box((-60, 0), (-10, 10), (4, 10))), 6000),
    "rebated-on-both-sides": (SLAB.cut(box((-50, -40), (-30, 30), (0, 6)), box((40, 50), (-30, 30), (4, 10))), 6000),
    "bevelled": (
        prism([(0, 0), (100, 0), (110, 10), (10, 10)], (0, 60)).placed(Frame(x_axis=X, z_axis=(0, -1, 0))),
        6600,
    ),
    "cross-drilled": (SLAB.cut(cylinder(4, (-40, 40), at(z=5, facing=Y))), 6000),
    "round": (cylinder(100, (0, 10)).cut(cylinder(40, (0, 10))), math.pi * (50**2 - 20**2)),
    "upside-down": (bed_plate(10).placed(at().flipped()), BED_AREA),
    # A rod at 45 degrees leaves an ellipse, and the shadow is the larger part of each end.
    "notched-by-a-slanted-rod": (
        box((0, 100), (0, 60), (0, 0.01)).cut(cylinder(20, (-50, 50), Frame((50, 30, 0), Y, (0.5**0.5, 0, 0.5**0.5)))),
        6000 - math.pi * 10 * 10 * 2**0.5,
    ),
}


@pytest.mark.parametrize("name", SHADOWS)
def test_without_a_blank_the_shadow_of_the_plate_is_cut(tmp_path, name):
    shape, expected = SHADOWS[name]
    part = made(name, shape, plate_thickness_mm=10)
    assert area(dxf_of(tmp_path, part)) == pytest.approx(expected, rel=3e-4)  # ezdxf draws arcs as Béziers


def test_a_blank_in_two_pieces_is_refused(tmp_path):
    part = made("split", SLAB, plate_thickness_mm=10, blank=SLAB.cut(box((0, 5), (-30, 30), (0, 10))))
    with pytest.raises(GeometryError, match="the blank of 'split' is not one piece"):
        dxf_of(tmp_path, part)


CLEARANCE = Hole.clearance(at(), 12, 10)
MACHINED_HOLES = {
    "tapped": Hole.tapped(at(), 12, 10, through=True),
    "fitted": Hole.bore(at(), 12, 10, Fit.H7),
    "blind": Hole(at(), 12, 6, through=False),
    "counterbored": Hole.clearance(at(), 12, 10, Counterbore(20, 4)),
    "narrower-than-the-plate-is-thick": Hole.clearance(at(), 9, 10),
    "in-the-edge-and-breaking-out": Hole.clearance(at(-50, 0, 5, facing=X), 12, 30),
    "tapped-across-the-outline": Hole.tapped(at(48, 0), 12, 10, through=True),
}


def slab_with(hole):
    return cut_plate("slab", SLAB, 10, "A plate", [hole], materials.MACHINED)


def labels(cut_file):
    marked = ezdxf.readfile(cut_file.parent / "marked" / cut_file.name)
    return [text.dxf.text for text in marked.modelspace().query("TEXT[layer=='MARK']")]


@pytest.mark.parametrize("name", MACHINED_HOLES)
def test_a_machined_hole_is_marked_and_not_cut(tmp_path, name):
    path = dxf_of(tmp_path, slab_with(MACHINED_HOLES[name]))
    assert area(path) == pytest.approx(100 * 60)
    assert len(labels(path)) == 1


def test_a_plain_hole_in_a_loose_plate_is_cut_and_not_marked(tmp_path):
    path = dxf_of(tmp_path, slab_with(CLEARANCE))
    assert 100 * 60 - area(path) == pytest.approx(math.pi * 6**2, rel=1e-3)
    assert labels(path) == []
    (row,) = (row for row in read_csv(tmp_path / "cut-list.csv") if row["part"] == "slab")
    assert (row["contours"], row["marked_holes"]) == ("2", "0")


def test_a_plain_hole_in_a_welded_plate_is_marked_and_not_cut(tmp_path):
    path = dxf_of(tmp_path, slab_with(CLEARANCE), weldment="bracket")
    assert area(path) == pytest.approx(100 * 60)
    assert labels(path) == ["12 thru"]


def test_a_fitted_plate_keeps_its_notch_and_loses_a_hole_on_its_edge():
    weldment = Weldment("bracket", materials.MACHINED, Stock(load_catalog([])))
    corner = box((90, 100), (50, 60), (0, 10))
    weldment.plate("web", at(), [(0, 0), (100, 0), (100, 60), (0, 60)], 10, around=[corner])
    weldment.drill([Hole.tapped(at(0, 30), 12, 10, through=True)])
    (web,) = weldment.group().instances
    assert blank_of(web.part, is_welded=True).area_mm2 == pytest.approx(100 * 60 - 10 * 10)


def test_a_drilled_plate_without_a_blank_is_refused(tmp_path):
    with pytest.raises(GeometryError, match="plate 'drilled' has holes and no blank"):
        dxf_of(tmp_path, drilled("drilled", bed_plate(18)))
