"""What a lathe reports besides its axes and its spindle."""

from dataclasses import dataclass

from machinegen.core.frames import Point


@dataclass(frozen=True, kw_only=True)
class CapacityResult:
    """The work that fits, as measured on the model."""

    swing_mm: float
    swing_over_slide_mm: float
    between_centres_mm: float
    centre_height_mm: float
    tool_tip_mm: Point
    tool_shank_mm: float


@dataclass(frozen=True, kw_only=True)
class TailstockResult:
    """The tailstock and its quill."""

    point_mm: Point
    quill_mm: float
    stroke_mm: float
    taper: str
    screw: str
    thrust_n: float


@dataclass(frozen=True, kw_only=True)
class GuardResult:
    """The guard that must hold a thrown jaw."""

    modelled: bool
    class_: str
    jaw_speed_m_per_s: float
    energy_j: float
    sheet_mm: float
    window_mm: float
