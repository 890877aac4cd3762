"""Small structures for the beam model, and the figures that their closed forms need. Millimetres and newtons."""

from machinegen.catalog import load_catalog
from machinegen.core.frames import ORIGIN, at
from machinegen.structure.beams.model import BeamModel
from machinegen.structure.connections import NONE, Connection, Cutting, Seat
from machinegen.structure.load_path import Structure
from machinegen.structure.members import Member, Piece
from machinegen.structure.tube import tube_between

E = 210e3
G = 81e3
POISSON = E / (2 * G) - 1
DENSITY = 7.85e-6  # kg/mm3
HELD = 1e8  # N/um and N m/urad: a support that does not yield
SPOT = (4.0, 4.0, 4.0)  # the size of a seat that stands for a point

CATALOG = load_catalog()
TUBE = CATALOG.square_tubes.get("square 100x5")
TUBE_AREA = 100**2 - 90**2
TUBE_MOMENT = (100**4 - 90**4) / 12
# Cowper, The shear coefficient in Timoshenko's beam theory (1966), for a thin square tube.
TUBE_SHEAR_AREA = 20 * (1 + POISSON) / (48 + 39 * POISSON) * TUBE_AREA


def tube(name, start, end, body="base"):
    """Return a member that is one square tube with its centre line between two points."""
    return Member.of(tube_between(name, "tube", TUBE, start, end), body)


def member(name, section, frame=ORIGIN, body="base"):
    return Member.of(Piece(name, section, frame), body)


def spot(name, point):
    return Seat(name, at(*point), SPOT)


def support(name, point, n_per_um, nm_per_urad=NONE, pattern=(NONE,)):
    """Return springs between a member and the floor."""
    return Connection("floor", spot(name, point), None, at(*point), n_per_um, nm_per_urad, pattern=tuple(pattern))


def clamp(name, point, pattern=(NONE,)):
    return support(name, point, (HELD,) * 3, (HELD,) * 3, pattern)


def load(name, point, acting_at=None):
    """Return a force that enters a member at `point`. It may act at the end of a rigid arm."""
    return Cutting(spot(name, point), None, acting_at or point)


def model_of(members, connections, cutting, **more):
    structure = Structure(tuple(members), tuple(connections), cutting, **more)
    return BeamModel(structure, structure.poses())
