"""The frame: its members, its stiffness, its table, and the holes by which a unit is mounted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class MemberResult:
    """A girder, a slab or a ladder of tubes. Each gives the sizes that it has."""

    construction: str | None = None
    length_mm: float
    width_mm: float
    depth_mm: float
    face_plate_mm: float | None = None
    back_plate_mm: float | None = None
    plate_mm: float | None = None
    rib_plate_mm: float | None = None
    section: str | None = None
    ribs: Sequence[str] | None = None
    tube: str | None = None
    rungs: int | None = None
    second_moments_mm4: Sequence[float] | None = None
    torsion_constant_mm4: float | None = None
    distortion_rad_per_nm: float | None = None


@dataclass(frozen=True, kw_only=True)
class StiffnessResult:
    """The stiffness between tool and work, at the worst poses."""

    tool_n_per_um: Mapping[str, float]  # along each machine axis
    worst_n_per_um: float  # in the softest direction
    compliance_share: Mapping[str, float]  # of each element, in that direction


@dataclass(frozen=True, kw_only=True)
class TableResult:
    """The table, and the opening of the portal over it."""

    length_mm: float
    width_mm: float
    height_mm: float
    t_slot_mm: float | None = None
    t_slot_positions_mm: Sequence[float] | None = None
    passage_width_mm: float | None = None
    passage_height_mm: float | None = None


@dataclass(frozen=True, kw_only=True)
class MountingResult:
    """The holes of a linear axis: those in its feet, and those for its payload."""

    foot_thread: str
    foot_positions_mm: Sequence[float]
    foot_hole_spacing_mm: float
    payload_thread: str
    payload_holes_mm: Sequence[tuple[float, float]]


@dataclass(frozen=True, kw_only=True)
class ReferenceMass:
    """A mass of the model beside that of a real machine, which the design file gives."""

    mass_kg: float
    reference_mass_kg: float
