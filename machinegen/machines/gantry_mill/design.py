"""The design file of a gantry mill."""

from operator import attrgetter
from types import SimpleNamespace
from typing import Annotated, Any, Literal, Self

from pydantic import ValidationInfo, field_validator, model_validator

from machinegen.components.feed_axis.keys import Axis, AxisRequirements, RackAxis, VerticalAxis
from machinegen.components.rotary_axis.keys import RotaryTable
from machinegen.inputs.cuts import Cut
from machinegen.inputs.duty import DEFAULT_DUTY, check_cuts, duty_suits_cuts, over_default_cuts
from machinegen.inputs.pins import Designation
from machinegen.inputs.schema import DesignBase, Section, key
from machinegen.inputs.units import Count, Length, Mass, MassOrZero, Share, Stiffness, within
from machinegen.machines.gantry_mill.default_cuts import Taper, default_cuts, usual_taper
from machinegen.structure.keys import Box, Carriage, Plate, Size


class Workpiece(Section):
    """What stands on the table, with its clamps."""

    mass: Annotated[Mass, within("0.1 kg", "200 t")] = key("500 kg", "The heaviest, with its clamps")
    height: Annotated[Length, within("1 mm", "10 m")] | None = key(
        None, "Its centre of mass is taken at half of this, over the table's middle; default: the Z travel"
    )


class Table(Section):
    """The clamping surface and its blocks."""

    length: Annotated[Length, within("100 mm", "15 m")] | None = key(
        None, "Default: the X travel less 80 mm, or what its blocks need"
    )
    width: Annotated[Length, within("100 mm", "12 m")] | None = key(
        None, "Default: the Y travel less 80 mm, or what its rails need"
    )
    t_slot: Literal[12, 14, 18, 22] | None = key(None, "Size after DIN 650; default: by the table's width")
    blocks_per_rail: Annotated[Count, within("2", "16")] | None = key(None, "Default: at most 900 mm apart")
    block_span: Annotated[Length, within("50 mm", "15 m")] | None = key(None, "From a rail's first block to its last")


class Axes(Section):
    """X moves the table or the portal, Y the saddle and Z the ram."""

    x: RackAxis = key({"travel": "1280 mm"}, "Along the bed; a moving table cannot have a rack")
    y: Axis = key({"travel": "680 mm"}, "Along the crossbeam")
    z: VerticalAxis = key({"travel": "700 mm"}, "The ram")


class Spindle(Section):
    """The motor spindle and its tool."""

    taper: Taper | None = key(None, "Sets the default cuts; default: by the machine's size, or larger if the cuts ask")
    model: Annotated[str | None, Designation("spindles")] = key(None, "Pins the motor spindle")
    lowest: Annotated[Length, within("20 mm", "5 m")] | None = key(
        None, "From the table to the nose with the ram down; default: 100 mm, or Z's overtravel + 20 mm"
    )
    tool_length: Annotated[Length, within("10 mm", "1 m")] = key("100 mm", "From the nose to the cut")
    tool_mass: Annotated[MassOrZero, within("0 kg", "500 kg")] | None = key(
        None, "With its holder; default: 3, 6 and 15 kg for ISO 30, 40 and 50"
    )


class Requirements(AxisRequirements):
    """What the whole machine must meet."""

    stiffness: Annotated[Stiffness, within("0.1 N/um", "500 N/um")] = key(
        "20 N/um", "Between tool and workpiece, at the worst pose and in the worst direction"
    )
    stiffness_margin: Share = key("10 %", "The frame is sized this much stiffer, for what beam theory cannot see")


class Bed(Box):
    """Its face is the top."""

    width: Size | None = key(None, "Default: for rails at least 0.6 of the table's width apart")
    height: Size | None = key(None, "From its top to its underside")


class CrossBox(Box):
    """As high as the bed."""

    width: Size | None = key(
        None, "Along X, under a moving portal; a fixed portal's is as wide as its columns are deep"
    )


class Runway(Box):
    """Its face is the top."""

    width: Size | None = key(None, "Sets the spacing of its two rails")


class Shoe(Section):
    """A plate on the four blocks of a runway."""

    length: Size | None = key(None, "Along X; the blocks stand at its ends")
    plate: Plate | None = key(None, "Finished thickness")


class Column(Box):
    """Its face is the front."""

    section: Literal["closed", "open", "I"] = key("closed", "An I has the face plate as both flanges")  # type: ignore[assignment]
    width: Size | None = key(None, "Along Y")
    depth: Size | None = key(None, "Along X")
    bolt: Literal["M12", "M16", "M20", "M24", "M30"] | None = key(None, "Of the flange at each end")
    bolts: Annotated[Count, within("4", "80")] | None = key(None, "In each flange")


class Crossbeam(Box):
    """Its face carries the Y rails."""

    height: Size | None = key(None, "Sets the spacing of the Y rails and of the Z blocks")
    depth: Size | None = key(None, "Along X")


class Ram(Box):
    """Its face carries the Z rails."""

    width: Size | None = key(None, "Along Y")
    depth: Size | None = key(None, "Along X")


class Saddle(Carriage):
    """Its height follows from the crossbeam's."""

    length: Size | None = key(None, "Along Y; the Y blocks stand at its ends")


class Frame(Section):
    """The welded members. Sizes and plates that are left out are chosen for the required stiffness."""

    bed: Bed = key({}, "Carries the table")
    cross_box: CrossBox = key({}, "Reaches out from each side of the bed, to the columns or the runways")
    runway: Runway = key({}, "Carries the X rails on each side, where the portal moves; in a high-rail mill, a wall")
    shoe: Shoe = key({}, "Carries each end of a moving portal")
    column: Column = key({}, "Both columns; a high-rail mill has only their screws, under its crossbeam")
    crossbeam: Crossbeam = key({}, "Bolted on top of the columns")
    table: Carriage = key({"ribs": ["transverse", "longitudinal"]}, "The T-slotted plate and its ribs")
    saddle: Saddle = key({"ribs": []}, "Between the crossbeam and the ram")
    ram: Ram = key({}, "Holds the spindle")
    foot: Annotated[str | None, Designation("feet")] = key(None, "Pins the levelling feet")
    bed_eye: Annotated[str | None, Designation("eyes")] = key(None, "Pins the lifting eyes of the bed")
    portal_eye: Annotated[str | None, Designation("eyes")] = key(None, "Pins the two lifting eyes of the crossbeam")


_ON_BLOCKS = ("table.blocks_per_rail", "table.block_span")
_COLUMN = tuple(f"frame.column.{name}" for name in Column.model_fields if not name.startswith("bolt"))
_UNUSED = {
    "moving-table": ("frame.runway", "frame.shoe", "frame.cross_box.width"),
    "moving-portal": _ON_BLOCKS,
    "high-rail": _ON_BLOCKS + _COLUMN,
}


class Design(DesignBase):
    layout: Literal["moving-table", "moving-portal", "high-rail"] = key(
        "moving-table", "What X moves: the table; the portal, on runways; or the crossbeam alone, on side walls"
    )
    workpiece: Workpiece = key({}, "The load on the table")
    table: Table = key({}, "The clamping surface")
    axes: Axes = key({}, "The three feed axes")
    spindle: Spindle = key({}, "The motor spindle and its tool")
    cuts: dict[str, Cut] = key({}, "Changes or adds to the default cuts: roughing, finishing, slotting and drilling")
    duty: dict[str, Share] = key(
        DEFAULT_DUTY, "Shares of the running time, for cuts and for accelerating, rapid and rest; they add up to 100 %"
    )
    requirements: Requirements = key({}, "Stiffness, life and safety")
    frame: Frame = key({}, "The welded members")
    rotary_table: RotaryTable | None = key(None, "A fourth axis in the middle of the table; default: none")

    @field_validator("axes")
    @classmethod
    def _rack_suits(cls, axes: Axes, info: ValidationInfo) -> Axes:
        if info.data.get("layout") != "moving-table":
            return axes
        for name in axes.x.rack_keys:
            raise ValueError(
                f'x: {name} needs a fixed table; remove it, or write layout = "moving-portal" or "high-rail"'
            )
        return axes.model_copy(update={"x": axes.x.model_copy(update={"drive": "screw"})})

    @field_validator("cuts", mode="before")
    @classmethod
    def _over_defaults(cls, typed: Any, info: ValidationInfo) -> Any:
        axes, spindle = info.data.get("axes"), info.data.get("spindle")
        by_size = usual_taper(axes.x.travel, axes.y.travel, axes.z.travel) if axes else "ISO 50"
        return over_default_cuts(typed, default_cuts((spindle and spindle.taper) or by_size))

    @field_validator("cuts")
    @classmethod
    def _cuts_suit(cls, cuts: dict[str, Cut]) -> dict[str, Cut]:
        check_cuts(cuts)
        for name in (name for name, cut in cuts.items() if cut.kind == "turning"):
            raise ValueError(f'"{name}" turns, which a mill cannot; bore with kind = "drilling" and teeth = 1')
        return cuts

    _duty_suits = field_validator("duty")(duty_suits_cuts)

    @model_validator(mode="after")
    def _keys_suit_layout(self) -> Self:
        defaults = SimpleNamespace(table=Table(), frame=Frame())
        for unused in _UNUSED[self.layout]:
            if attrgetter(unused)(self) != attrgetter(unused)(defaults):
                raise ValueError(f'{unused}: the layout "{self.layout}" has no use for it; remove it, or change layout')
        return self
