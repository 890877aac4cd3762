"""A single-start worm with straight flanks in its axial section (form ZA), and its wheel."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import cadquery as cq
import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace, BRepBuilderAPI_Sewing
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp_Pnt
from OCP.TColgp import TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal

from machinegen.core.features import Hole
from machinegen.core.frames import Array, Bounds
from machinegen.core.materials import BRASS
from machinegen.core.part import Part
from machinegen.core.shapes import Enveloped, Shape, stepped
from machinegen.formulas.gear import ADDENDUM, DEDENDUM, PRESSURE_ANGLE, Gear
from machinegen.parts.involute import THINNING, teeth
from machinegen.parts.made import machined
from machinegen.parts.rolling_bearings import BRONZE

_DEGREE = 7  # of the polynomials that stand for a spiral or a helix; over half a turn they err by 1e-5 of the radius


@dataclass(frozen=True)
class WormThread(Shape):
    """Right-handed, about z and centred on z = 0, where a thread's crest lies on +x. `turns` is even.

    Its faces are laid out and sewn, since the kernel cannot be trusted to cut a helical groove.
    """

    module: float
    pitch_diameter: float
    turns: int

    @property
    def length(self) -> float:
        return self.turns * math.pi * self.module

    @cached_property
    def bounds(self) -> Bounds:
        tip = self.pitch_diameter / 2 + ADDENDUM * self.module
        return Bounds((-tip, -tip, -self.length / 2), (tip, tip, self.length / 2))

    def build(self) -> cq.Shape:
        # The cross-section, as (angle, radius) at its corners: half a pitch along the axis is half a turn round it.
        right = [
            (
                2 * (math.pi / 4 - THINNING / 2 - height * math.tan(PRESSURE_ANGLE)),
                self.pitch_diameter / 2 + self.module * height,
            )
            for height in (ADDENDUM, -DEDENDUM)
        ]
        corners = [(-right[0][0], right[0][1]), *right, *((math.tau - angle, radius) for angle, radius in right[::-1])]
        share = (1 - np.cos(np.linspace(0, math.pi, _DEGREE + 1))) / 2
        faces = []
        for (start, inner), (end, outer) in pairwise(corners):
            section = _poles(share, (inner + share * (outer - inner)) * np.exp(1j * (start + share * (end - start))))
            twist = _poles(share, np.exp(1j * math.pi * share))
            for half_turn in range(-self.turns, self.turns):
                heights = (half_turn + np.linspace(0, 1, _DEGREE + 1)) * math.pi * self.module / 2
                faces.append(_patch(np.outer(section, twist) * (-1) ** half_turn, heights))
        ends = (faces[:: 2 * self.turns], "<Z"), (faces[2 * self.turns - 1 :: 2 * self.turns], ">Z")
        caps = [cq.Face.makeFromWires(cq.Wire.assembleEdges([face.edges(side) for face in row])) for row, side in ends]
        sewing = BRepBuilderAPI_Sewing(1e-6)
        for face in (*faces, *caps):
            sewing.Add(face.wrapped)
        sewing.Perform()
        return cq.Solid.makeSolid(cq.Shape.cast(sewing.SewedShape()))


def _poles(shares: Array, points: np.ndarray) -> np.ndarray:
    """Of the Bezier curve through the points."""
    basis = [math.comb(_DEGREE, k) * shares**k * (1 - shares) ** (_DEGREE - k) for k in range(_DEGREE + 1)]
    return np.linalg.solve(np.transpose(basis), points)


def _patch(plan: np.ndarray, heights: Array) -> cq.Face:
    poles = TColgp_Array2OfPnt(1, _DEGREE + 1, 1, _DEGREE + 1)
    for (row, column), point in np.ndenumerate(plan):
        poles.SetValue(row + 1, column + 1, gp_Pnt(point.real, point.imag, heights[column]))
    knots, repeats = TColStd_Array1OfReal(1, 2), TColStd_Array1OfInteger(1, 2)
    for index in (1, 2):
        knots.SetValue(index, index - 1)
        repeats.SetValue(index, _DEGREE + 1)
    surface = Geom_BSplineSurface(poles, knots, knots, repeats, repeats, _DEGREE, _DEGREE)
    return cq.Face(BRepBuilderAPI_MakeFace(surface, 1e-7).Face())


def worm_wheel(name: str, gear: Gear, worm_diameter: float, width: float, bore: float, holes: Iterable[Hole]) -> Part:
    """From z = 0 up, with a tooth on +x. Its teeth are drawn straight, and thinned so that the worm's helix passes."""
    # Off the middle plane, a thread gains y m / 2r on the tooth and falls back by y^2 tan(alpha) / 2r.
    helix = gear.module / (4 * (worm_diameter / 2 - gear.module) * math.tan(PRESSURE_ANGLE))
    hull = stepped((gear.tip_diameter, width), bore=bore)
    shape = Enveloped(teeth(gear, (0, width), THINNING + helix), hull)
    description = f"Worm wheel, module {gear.module:g}, {gear.teeth} teeth; hob it to suit the worm"
    return machined(name, shape, description, holes, color=BRASS, material=BRONZE)
