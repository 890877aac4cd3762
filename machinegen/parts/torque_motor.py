"""The two rings of a frameless torque motor, about z. Their tapped faces are at z = 0, and they lie towards +z."""

from collections.abc import Iterable

from machinegen.catalog import TorqueMotorRow
from machinegen.core.features import Hole
from machinegen.core.materials import BLACKENED, RED
from machinegen.core.part import Part
from machinegen.core.shapes import stepped, turned
from machinegen.parts.bought import bought

AIR_GAP_MM = 1.0
GROOVES, GROOVE_DEPTH_MM = 4, 4.0


def stator(row: TorqueMotorRow, holes: Iterable[Hole]) -> Part:
    """With the grooves of its cooling jacket, which the housing's bore closes."""
    inner, outer, step = row.air_gap_diameter_mm / 2 + AIR_GAP_MM / 2, row.stator_diameter_mm / 2, row.length_mm / 12
    floor, starts = outer - GROOVE_DEPTH_MM, [(2.5 + 2 * index) * step for index in range(GROOVES)]
    grooves = [point for z in starts for point in ((outer, z), (floor, z), (floor, z + step), (outer, z + step))]
    ring = turned([(inner, 0), (outer, 0), *grooves, (outer, row.length_mm), (inner, row.length_mm)])
    description = f"Torque motor, {row.rated_torque_nm:g} N m, water-cooled; ordered with its rotor"
    shape = ring.cut(*(hole.shape for hole in holes))
    return bought("motor", row, shape, RED, description, mass_kg=row.stator_mass_kg, variant="stator")


def rotor(row: TorqueMotorRow, holes: Iterable[Hole]) -> Part:
    ring = stepped((row.air_gap_diameter_mm - AIR_GAP_MM, row.length_mm), bore=row.rotor_bore_mm)
    shape, description = ring.cut(*(hole.shape for hole in holes)), "Magnet ring of the torque motor"
    return bought("motor", row, shape, BLACKENED, description, mass_kg=row.rotor_mass_kg, variant="rotor")
