from machinegen.components.feed_axis.keys import Axis, AxisRequirements
from machinegen.inputs.schema import DesignBase, Section, key
from machinegen.inputs.units import Mass, Stiffness
from machinegen.structure.keys import Box, Carriage, Size


class Axes(Section):
    z: Axis = key({"travel": "200 mm"}, "The head on the column")


class Column(Box):
    depth: Size | None = key(None, "From its face to its back")


class Frame(Section):
    column: Column = key({}, "Stands on the floor")
    head: Carriage = key({"ribs": []}, "Carries the drill")


class Design(DesignBase):
    drill_mass: Mass = key("20 kg", "With its motor")
    stiffness: Stiffness = key("5 N/um", "At the drill's tip")
    axes: Axes = key({}, "The feed axis")
    requirements: AxisRequirements = key({}, "Life and safety")
    frame: Frame = key({}, "The welded members")
