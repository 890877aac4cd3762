"""From the design file to what the drive and the spindle must do, with every default filled in."""

import math
from dataclasses import dataclass

from machinegen.catalog import Catalog, TaperRow
from machinegen.catalog.selection import selectable
from machinegen.components.belt_drive.power import DriveRequirements
from machinegen.components.spindle_head.requirements import HeadRequirements
from machinegen.components.spindle_unit.checks import SpindleDuty
from machinegen.components.spindle_unit.tool_clamp import CUTTER_LENGTH_MM, ToolClamp, select_tool_clamp
from machinegen.core.checks import Check
from machinegen.errors import InputError
from machinegen.formulas import cutting
from machinegen.formulas.constants import RPM, STEEL_DENSITY
from machinegen.formulas.cutting import CutResult
from machinegen.formulas.rotor import Disc, Section
from machinegen.formulas.work_materials import WORK_MATERIALS
from machinegen.machines.headstock.design import Design

DEFAULT_POWER = 11e3
DEFAULT_MAX_SPEED = 4000 * RPM
DEFAULT_POWER_RANGE = 3  # top speed over the lowest speed with full power
DEFAULT_SHARES = {"roughing": 0.5, "finishing": 0.5}
FINISHING_POWER = 0.2  # of the full power
ROUGHING_SPEED = 3.0  # m/s; sets the default cutter's diameter
CUTTER_RANGE = (1.0, 2.6)  # of the holder's flange
CUTTER_SOLIDITY = 0.75


@dataclass(frozen=True, eq=False)
class Needs:
    head: HeadRequirements
    clamp: ToolClamp
    cuts_are_stated: bool
    drawbar_max_speed: float | None
    reference_mass: float | None

    def checks(self) -> list[Check]:
        """Those that no selection can change."""
        taper, top = self.clamp.taper, self.head.drive.max_speed / RPM
        advice = "lower spindle.max_speed, or choose a smaller or a hollow spindle.taper"
        method, inputs = "The tool interface's limit", {"taper": taper.designation}
        estimated = taper.is_estimated("max_speed_rpm")
        checks = [Check("taper.speed", top, "at most", taper.max_speed_rpm, "rpm", method, inputs, advice, estimated)]
        if self.drawbar_max_speed:
            limit, advice = self.drawbar_max_speed / RPM, "lower spindle.max_speed, or buy a faster clamping set"
            checks.append(Check("drawbar.speed", top, "at most", limit, "rpm", "The stated limit", {}, advice))
        return checks + (self.head.cut_speed_checks() if self.cuts_are_stated else [])


def needs_of(design: Design, catalog: Catalog) -> Needs:
    keys, stated = design.spindle, {name: cut for name, cut in design.cuts.items() if cut.enabled}
    cuts = {name: cut.result() for name, cut in stated.items()}
    if cuts:
        top = keys.max_speed or 10 * math.ceil(max(cut.spindle_speed for cut in cuts.values()) / RPM / 10) * RPM
        power = keys.power or max(cut.power for cut in cuts.values())
        torque = keys.torque or max(cut.torque for cut in cuts.values())
    else:
        top, power = keys.max_speed or DEFAULT_MAX_SPEED, keys.power or DEFAULT_POWER
        torque = keys.torque or power * DEFAULT_POWER_RANGE / top
    if keys.min_speed >= top:
        raise InputError(f"spindle.min_speed: it must be below the top speed of {top / RPM:g} rpm; lower it")
    taper = _taper(design, catalog, torque, top)

    if cuts:
        unshared = [cut for cut in stated.values() if not cut.share]
        left = 1 - sum(cut.share or 0 for cut in stated.values())
        shares = {name: cut.share or left / len(unshared) for name, cut in stated.items()}
        cutter_diameter = max(cut.diameter for cut in stated.values())
    else:
        flange, corner = taper.flange_diameter_mm / 1000, min(max(power / torque, keys.min_speed), top)
        cutter_diameter = min(max(2 * ROUGHING_SPEED / corner, CUTTER_RANGE[0] * flange), CUTTER_RANGE[1] * flange)
        cuts = {
            "roughing": _face_milling(cutter_diameter, corner, min(torque, power / corner)),
            "finishing": _face_milling(flange, top, FINISHING_POWER * min(torque, power / top)),
        }
        shares = DEFAULT_SHARES

    clamp = select_tool_clamp(taper, catalog, _mm(design.tool.length) or taper.tool_length_mm)
    duty = SpindleDuty(
        max_speed=top,
        cuts=cuts,
        shares=shares,
        reach=clamp.tool_length / 1000,
        reach_diameter=clamp.tool.arbor_diameter / 1000,
        release_force=clamp.release_force,
        least_stiffness=keys.stiffness or taper.usual_stiffness_n_per_um * 1e6,
        shaft=keys,
        bearings=design.bearings,
    )
    drive = DriveRequirements(keys.min_speed, top, torque, power, cuts, design.drive, design.belt)
    cutter = _cutter(duty.reach, cutter_diameter, design.tool.mass)
    housing = _mm(design.housing.wall), _mm(design.housing.centre_height)
    head = HeadRequirements(drive, duty, clamp, clamp.core(_mm(keys.bore)), cutter, *housing)
    return Needs(head, clamp, bool(stated), keys.drawbar_max_speed, keys.reference_mass)


def _mm(length: float | None) -> float | None:
    return None if length is None else round(length * 1000, 6)


def _taper(design: Design, catalog: Catalog, torque: float, speed: float) -> TaperRow:
    def misgivings(row: TaperRow) -> tuple[float, ...]:
        too_fast, too_strong = speed / RPM / row.max_speed_rpm, torque / row.usual_torque_nm
        return max(too_fast, 1), max(too_strong, 1), row.flange_diameter_mm // 10, row.form != "steep"

    return min(selectable(catalog.tapers, design.spindle.taper, "spindle.taper"), key=misgivings)


def _face_milling(diameter: float, speed: float, torque: float) -> CutResult:
    """A full-width cut in steel, as deep as gives the torque."""

    def cut(depth: float) -> CutResult:
        return cutting.milling(
            WORK_MATERIALS["steel"],
            diameter=diameter,
            teeth=6,
            width=diameter,
            depth=depth,
            feed_per_tooth=0.2e-3,
            cutting_speed=speed * diameter / 2,
            entering_angle=math.pi / 2,
            rake_angle=0.0,
        )

    return cut(1e-3 * torque / cut(1e-3).torque)


def _cutter(reach: float, diameter: float, mass: float | None) -> Disc:
    solid = Section(-reach, CUTTER_LENGTH_MM / 1000 - reach, diameter, 0.0)
    density = STEEL_DENSITY * (CUTTER_SOLIDITY if mass is None else mass / solid.mass)
    return Section(solid.start, solid.end, diameter, 0.0, density).disc
