"""What a milling head and a speeder head report besides their axes and spindles."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class HeadResult:
    """The main sizes of a milling head."""

    pivot_length_mm: float
    flange_to_pivot_mm: float
    mounting_circle_mm: float
    mounting_screws: str


@dataclass(frozen=True, kw_only=True)
class SpurGearResult:
    """One gear of a planetary stage."""

    teeth: int
    pitch_diameter_mm: float


@dataclass(frozen=True, kw_only=True)
class SpeederCut:
    """One cut, at the tool and at the machine's spindle."""

    name: str
    share: float
    speed_rpm: float
    torque_nm: float
    input_speed_rpm: float
    input_torque_nm: float


@dataclass(frozen=True, kw_only=True)
class SpeederResult:
    """The planetary stage of a speeder head, and what it asks of the machine."""

    axis: str
    ratio: float
    max_speed_rpm: float
    gauge_length_mm: float
    arrester_radius_mm: float
    module_mm: float
    width_mm: float
    planets: int
    sun: SpurGearResult
    planet: SpurGearResult
    ring: SpurGearResult
    planet_mass_kg: float
    payload_kg: float
    inertia_at_input_kg_m2: float
    peak_input_torque_nm: float
    cuts: Sequence[SpeederCut]
