"""The layouts of the gantry mill, by their name in the design file."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from machinegen.components.feed_axis.loads import AxisLoads
from machinegen.components.feed_axis.selection import SizedAxis
from machinegen.components.spring_chain import Network
from machinegen.core.tree import Group, Machine
from machinegen.machines.gantry_mill.layout import Chosen, Layout
from machinegen.machines.gantry_mill.masses import Masses
from machinegen.machines.gantry_mill.moving_portal import builder as portal_builder
from machinegen.machines.gantry_mill.moving_portal import layout as portal_layout
from machinegen.machines.gantry_mill.moving_portal import loads as portal_loads
from machinegen.machines.gantry_mill.moving_table import builder as table_builder
from machinegen.machines.gantry_mill.moving_table import layout as table_layout
from machinegen.machines.gantry_mill.moving_table import loads as table_loads
from machinegen.machines.gantry_mill.needs import Needs
from machinegen.structure.load_path import Member, Spring

L = TypeVar("L", bound=Layout)


@dataclass(frozen=True)
class Style(Generic[L]):
    lay_out: Callable[[Needs, Chosen, Mapping[str, float]], L]
    estimate: Callable[[Needs, L], Masses]
    x_loads: Callable[[Needs, L, Masses], AxisLoads]
    network: Callable[[Needs, L, Mapping[str, float]], Network]
    build: Callable[[Needs, L], Machine]
    units: Callable[[Machine], dict[str, list[Group]]]  # what is weighed together
    load_path: Callable[[L, SizedAxis], tuple[list[Member], list[Spring]]]  # from the floor to the crossbeam


_MOVING_TABLE, _MOVING_PORTAL = (
    Style(layout.lay_out, loads.estimate, loads.x_loads, loads.network, builder.build, builder.units, builder.load_path)
    for layout, loads, builder in (
        (table_layout, table_loads, table_builder),
        (portal_layout, portal_loads, portal_builder),
    )
)


def style_of(needs: Needs) -> Style[Any]:
    return _MOVING_PORTAL if needs.portal_moves else _MOVING_TABLE
