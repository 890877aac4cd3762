"""Structures that are simple enough for closed forms. Millimetres, newtons, tonnes and seconds."""

from machinegen.analysis.figures import member_figures
from machinegen.analysis.members import Piece
from machinegen.analysis.runner import solve_all
from machinegen.catalog import load_catalog
from machinegen.catalog.stock import Stock
from machinegen.core.frames import ORIGIN, at
from machinegen.core.materials import MACHINED, STRUCTURAL_STEEL
from machinegen.core.part import Part
from machinegen.core.shapes import box, centred
from machinegen.core.tree import Group, Instance, Joint, Machine
from machinegen.engine.result import Result
from machinegen.kernel.mass import SolidScale
from machinegen.results.serialise import serialised
from machinegen.structure.connections import Connection, Cutting, Payload, Seat
from machinegen.structure.load_path import Structure, Study
from machinegen.structure.members import Member

E, G, DENSITY = 210e3, 81e3, 7.85e-9

# A slide that runs along a beam, which rests on a spring near each end.
SPAN, WIDTH, DEPTH, OVERHANG = 1200.0, 80.0, 40.0, 20.0
FOOT_N_PER_UM, GUIDE_N_PER_UM, SPINDLE_N_PER_UM = 10.0, 20.0, 50.0
START, TRAVEL = 300.0, 600.0
MOTOR_KG, PAYLOAD_KG, FORCE_N = 30.0, 20.0, 1000.0
STIFF = 1e4


def quiet(message):
    pass


def stock():
    return Stock(load_catalog([]))


def steel(name, shape, **more):
    return Part(name, shape, "made", STRUCTURAL_STEEL, MACHINED, name, **more)


def piece_of(*shapes, along=None):
    instances = (Instance(steel(f"plate-{number}", shape), ORIGIN) for number, shape in enumerate(shapes))
    return Piece(Member("specimen", along=along), "", tuple(instances))


def figures_of(piece, mesh_scale):
    (answer,) = solve_all([piece.task(mesh_scale)], quiet)
    return serialised(member_figures(answer, piece.mass_kg, piece.along))


def beam_and_slide(name="rig"):
    base, slide = Group("base"), Group("carriage")
    base.add(steel("beam", box((-OVERHANG, SPAN + OVERHANG), centred(WIDTH), (0, DEPTH))))
    slide.add(steel("slide", box(centred(60, START), centred(WIDTH), (DEPTH, DEPTH + 30))))
    motor = box(centred(40, START), centred(40), (DEPTH + 30, DEPTH + 40))
    slide.add(steel("motor", motor, catalog_mass_kg=MOTOR_KG))
    machine = Machine({"base": base, "carriage": slide}, {"x": Joint("x", "base", "carriage", (1, 0, 0), TRAVEL)})

    def seat(member, x, z, length):
        return Seat(member, at(x, 0, z), (length, WIDTH - 1, 1))

    def foot(x, lengthwise):
        n_per_um = (lengthwise, STIFF, FOOT_N_PER_UM)
        return Connection("feet", seat("beam", x, 0, 30), None, at(x, 0, DEPTH / 2), n_per_um, (STIFF, 0, 0))

    under, over = seat("beam", START, DEPTH, 30), seat("slide", START, DEPTH, 59)
    guide = Connection("guide", over, under, under.frame, (STIFF, STIFF, GUIDE_N_PER_UM), (STIFF,) * 3, slides=True)
    top, point = seat("slide", START, DEPTH + 30, 59), (START, 0, DEPTH + 30)
    structure = Structure(
        members=(Member("beam"), Member("slide")),
        connections=(foot(0, STIFF), foot(SPAN, 0), guide),
        cutting=Cutting(top, None, point, in_series_n_per_um={"spindle": (SPINDLE_N_PER_UM,) * 3}),
        payloads=(Payload("tool", top, PAYLOAD_KG, point),),
    )
    study = Study(structure, required_n_per_um=3.0, peak_force_n=FORCE_N, excitations_hz={"roughing": 40.0})
    return Result(name, "rig", machine, (), {}, (), study=study, scale=SolidScale())
