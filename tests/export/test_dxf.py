"""The blanks, read by ezdxf, and the cut list."""

import math

import ezdxf
import ezdxf.path
import numpy as np
import pytest
from export.toy.build import read_csv, write_toy
from export.toy.designer import made, toy_machine, toy_result
from export.toy.drill import bed_plate, drilled

from machinegen.core.frames import Frame, X, Y, at
from machinegen.core.shapes import box, cylinder, prism
from machinegen.errors import GeometryError

BED_AREA = 600 * 300 - 1.25 * math.pi * 40**2 - 100 * 50


def contours(path):
    document = ezdxf.readfile(path)
    assert document.units == ezdxf.units.MM and not document.audit().has_errors
    cuts = document.modelspace().query("*[layer=='CUT']")
    assert all(cut.dxftype() == "POLYLINE" and cut.is_closed for cut in cuts)
    return [np.array([point.vec2 for point in ezdxf.path.make_path(cut, segments=4).flattening(0.002)]) for cut in cuts]


def area(path):
    outer, *inner = (ezdxf.math.area(points) for points in contours(path))
    return outer - sum(inner)


def dxf_of(folder, part):
    machine = toy_machine()
    machine.bodies["base"].add(part)
    return write_toy(folder, toy_result(machine), formats="dxf") / f"dxf/{part.name}.dxf"


def test_area_times_thickness_is_the_volume_of_every_blank(built, result):
    plates = {row["part"]: row for row in read_csv(built / "cut-list.csv") if row["file"]}
    assert plates.keys() == {row["part"] for row in read_csv(built / "bom.csv") if row["plate_thickness_mm"]}
    for name, row in plates.items():
        volume, part = area(built / row["file"]) * float(row["thickness_mm"]), result["parts"][name]
        assert volume == pytest.approx(float(row["blank_volume_mm3"]), rel=1e-3), name
        assert volume * part["density_kg_m3"] * 1e-9 >= 0.999 * part["mass_kg"], name
        assert int(row["quantity"]) == part["quantity"]


def test_the_blank_has_its_cut_outs_and_not_its_machined_holes(drill_folder):
    outer, *inner = contours(drill_folder / "dxf/bed.dxf")
    assert area(drill_folder / "dxf/bed.dxf") == pytest.approx(BED_AREA, rel=1e-4)
    assert np.array([outer.min(axis=0), outer.max(axis=0)]) == pytest.approx(np.array([(0, 0), (600, 300)]))
    assert sorted(tuple(points.min(axis=0).round(2)) for points in inner) == [(160, 40), (350, 40)]


def test_holes_are_marked_with_their_size(drill_folder):
    space = ezdxf.readfile(drill_folder / "dxf/bed.dxf").modelspace()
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
    "drilled": (drilled("drilled", bed_plate(18)), BED_AREA),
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
    part, expected = SHADOWS[name]
    part = part if name == "drilled" else made(name, part, plate_thickness_mm=10)
    assert area(dxf_of(tmp_path, part)) == pytest.approx(expected, rel=3e-4)  # ezdxf draws arcs as Béziers


def test_a_blank_in_two_pieces_is_refused(tmp_path):
    part = made("split", SLAB, plate_thickness_mm=10, blank=SLAB.cut(box((0, 5), (-30, 30), (0, 10))))
    with pytest.raises(GeometryError, match="the blank of 'split' is not one piece"):
        dxf_of(tmp_path, part)
