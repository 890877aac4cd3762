"""The machine tree as the exchange formats hold it: posed, and with a name of its own on every node."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from machinegen.core.frames import ORIGIN, Frame
from machinegen.core.part import Part
from machinegen.core.tree import Group, Pose
from machinegen.engine.result import Result
from machinegen.errors import GeometryError
from machinegen.export.names import printable


@dataclass(frozen=True)
class Node:
    """A sub-assembly with `children`, or the n-th instance of `part`, named `<part>:<n>`."""

    name: str
    frame: Frame
    part: Part | None = None
    children: tuple["Node", ...] = ()

    def descendants(self) -> Iterator["Node"]:
        for child in self.children:
            yield child
            yield from child.descendants()


def machine_nodes(result: Result, pose: Pose) -> Node:
    """The root's children are the bodies."""
    machine = result.machine
    bodies = [
        replace(body, name=name, frame=machine.placement(name, pose) @ body.frame)
        for name, body in machine.bodies.items()
    ]
    return group_nodes(Group(printable(result.name) or result.kind, groups=bodies))


def group_nodes(group: Group) -> Node:
    """In the group's own coordinates."""
    root = _node(group, Counter())
    names = Counter(node.name for node in root.descendants())
    for name, count in names.items():
        if count > 1:
            raise GeometryError(f"{count} sub-assemblies are named '{name}'")
    # Readers confuse an assembly with something inside it that has the same name.
    taken, name = names.keys() | {node.part.name for node in root.descendants() if node.part}, root.name
    while name in taken:
        name += "-assembly"
    return replace(root, name=name, frame=ORIGIN)


def _node(group: Group, used: Counter[str]) -> Node:
    children = [node for child in group.groups if (node := _node(child, used)).children]
    for instance in group.instances:
        part = instance.part
        used[part.name] += 1
        children.append(Node(f"{part.name}:{used[part.name]}", instance.frame, part))
    return Node(group.name, group.frame, children=tuple(children))
