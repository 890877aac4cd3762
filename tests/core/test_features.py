import pytest

from machinegen.catalog import load_catalog
from machinegen.catalog.stock import Stock
from machinegen.core.features import Counterbore, Fit, Hole
from machinegen.core.frames import MINUS_X, ORIGIN, X
from machinegen.core.threads import Thread
from machinegen.structure.weldment import Weldment


@pytest.mark.parametrize(("diameter", "drill"), [(3, 2.5), (5, 4.2), (6, 5), (10, 8.5), (16, 14), (20, 17.5), (36, 32)])
def test_tap_drills_are_those_of_iso_2306(diameter, drill):
    assert Thread.coarse(diameter).tap_drill_mm == drill


@pytest.mark.parametrize(
    ("hole", "label"),
    [
        (Hole.tapped(ORIGIN, 8, 12), "M8, 12 deep"),
        (Hole.tapped(ORIGIN, Thread(8, 1), 12, through=True), "M8x1 thru"),
        (Hole.clearance(ORIGIN, 9, 20, Counterbore(15, 9)), "9 thru, cbore 15"),
        (Hole.bore(ORIGIN, 40, 20, Fit.H7), "40 H7 thru"),
        (Hole(ORIGIN, 6, 10, through=False, purpose="return port"), "6, 10 deep, return port"),
    ],
)
def test_a_hole_is_labelled_from_its_data(hole, label):
    assert hole.label == label


@pytest.mark.parametrize(("face", "x", "outwards"), [("high", 27, X), ("low", 10, MINUS_X)])
def test_a_machined_plate_records_its_face(face, x, outwards):
    weldment = Weldment("frame", (0, 0, 0), Stock(load_catalog([])))
    weldment.block("pad", (10, 27), (0, 100), (0, 60), normal="x", machined=True, face=face)
    weldment.block("web", (27, 37), (0, 100), (0, 60), normal="x")
    pad, web = weldment.group().instances
    (machined,) = pad.part.machined_faces
    placed = pad.frame @ machined.frame
    assert (placed.origin, placed.z_axis) == ((x, 50, 30), outwards)
    assert machined.extent_mm == (100, 60)
    assert machined.allowance_mm == 3  # 17 mm from 20 mm plate
    assert web.part.machined_faces == ()
