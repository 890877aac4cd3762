"""A spindle: where it is, what it gives, and how it is built if it is made and not bought."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from machinegen.core.frames import Point


@dataclass(frozen=True, kw_only=True)
class SpindlePoint:
    """One point of a spindle's curve."""

    speed_rpm: float
    torque_nm: float
    power_kw: float


@dataclass(frozen=True, kw_only=True)
class SpindleCut:
    """What one cut asks of the spindle."""

    name: str
    speed_rpm: float
    torque_nm: float
    power_kw: float
    force_n: float | None = None


@dataclass(frozen=True, kw_only=True)
class BendingPoint:
    """One point of the shaft's bending line."""

    position_mm: float
    deflection_um: float


@dataclass(frozen=True, kw_only=True)
class ShaftSection:
    """One length of the shaft's beam model."""

    start_mm: float
    end_mm: float
    outer_mm: float
    bore_mm: float
    density_kg_m3: float


@dataclass(frozen=True, kw_only=True)
class RotorDisc:
    """One rigid part that the shaft's beam model carries."""

    position_mm: float
    mass_kg: float
    polar_inertia_kg_m2: float
    diametral_inertia_kg_m2: float


@dataclass(frozen=True, kw_only=True)
class RotorResult:
    """All that turns. With the bearings, its sections and discs are the whole beam model, for another solver."""

    assembly: str
    mass_kg: float
    polar_inertia_kg_m2: float
    payload_kg: float
    payload_inertia_kg_m2: float
    part_mass_kg: Mapping[str, float]
    sections: Sequence[ShaftSection]
    discs: Sequence[RotorDisc]
    mass_with_tool_kg: float | None = None
    length_with_tool_mm: float | None = None
    reference_mass_kg: float | None = None
    over_reference_kg: float | None = None


@dataclass(frozen=True, kw_only=True)
class BearingSetResult:
    """The bearings at one end of the shaft."""

    designation: str
    quantity: int
    arrangement: str
    preload_class: str
    preload_n: float
    position_mm: float
    radial_stiffness_n_per_um: float
    axial_stiffness_n_per_um: float


@dataclass(frozen=True, kw_only=True)
class DrawbarResult:
    """The disc springs that hold the tool, and the cylinder that releases it."""

    spring: str
    nested: int
    groups: int
    draw_force_n: float
    release_force_n: float
    stroke_mm: float
    cylinder_bore_mm: float


@dataclass(frozen=True, kw_only=True)
class SpindleResult:
    """Positions are in machine coordinates, with every axis at 0."""

    designation: str
    nose: str | None = None  # the short taper that takes a chuck
    taper: str | None = None
    collet: str | None = None
    chuck: str | None = None
    body: str | None = None  # the one that holds it; None: it runs through the whole machine
    nose_mm: Point
    direction: Point  # from the nose to the tail
    length_mm: float
    max_speed_rpm: float | None = None
    curves: Mapping[str, Sequence[SpindlePoint]] = field(default_factory=dict)  # one for each gear
    cuts: Sequence[SpindleCut] = ()
    # Only a spindle that is made has the rest.
    bending_line: Sequence[BendingPoint] = ()
    bending_force_n: float | None = None
    journal_mm: float | None = None
    bore_mm: float | None = None
    overhang_mm: float | None = None
    span_mm: float | None = None
    best_span_mm: float | None = None
    nose_stiffness_n_per_um: float | None = None
    critical_speeds_rpm: Sequence[float] | None = None
    natural_frequencies_hz: Sequence[float] | None = None
    rotor: RotorResult | None = None
    bearings: Mapping[str, BearingSetResult] | None = None  # "front" and "rear"
    drawbar: DrawbarResult | None = None
