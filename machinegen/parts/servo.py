"""Feed motors, planetary gearboxes and couplings. A flange's face is z = 0, and its shaft points along +z."""

import math

from machinegen.catalog import CouplingRow, FastenerRow, GearboxRow, StepperBrakeRow, StepperRow
from machinegen.catalog.drives import MotorRow
from machinegen.core.features import Hole
from machinegen.core.frames import MINUS_X, Frame, Y, at
from machinegen.core.materials import ALUMINIUM, BLACKENED, GROUND, MACHINED
from machinegen.core.part import Part
from machinegen.core.shapes import Shape, chamfered_rectangle, cylinder, on_circle, prism, stepped, turned
from machinegen.parts.bought import bought

ENCODER_SHARE = 0.18  # of the body's length
CONVOLUTIONS = 4
_ENCODER_DIAMETER = 0.62  # of the flange
_CONNECTOR_DIAMETER = 0.6  # of the room that the encoder has for it
_MOST_RELIEF = 0.45  # of the flange
_MOST_CORNER = 0.08  # of the flange
_BELL_LENGTH = 0.15  # of a stepper's flange
_STACK_SETBACK_MM = 1  # by which a stepper's laminations are smaller than its bells
_GLAND_DIAMETER = 0.7  # of the bell's length
_GLAND_PROUD_MM = 5
_BRAKE_PLATE = 0.2  # of the brake's length
_BRAKE_GLAND_DIAMETER = 0.25  # of the brake's length
_BRAKE_GLAND_PLACE = 0.6  # of the brake's length
_MAGNET_DIAMETER = 0.9  # of the brake's flange
_BRAKE_CHAMFER = 0.2  # of the brake's flange
_ADAPTER_THREAD = 2.2  # in diameters of the motor's holes
_ADAPTER_FLOOR_MM = 4  # behind those holes and the pilot
_BEVEL_CHAMFER_MM = 4
_HOUSING_SETBACK_MM = 2  # by which a gearbox's housing is smaller than its flange
_HEAD_PLAY_MM = 2  # on the diameter inside the screw heads
_BELLOWS_PLAY_MM = 0.5  # around the largest shaft
_BELLOWS_DIAMETER = 0.96  # of the hubs' diameter


def flange_bolt_points(row: MotorRow | GearboxRow) -> list[tuple[float, float]]:
    """Return the (x, y) of the four holes in a flange."""
    return on_circle(row.bolt_circle_mm, (45, 135, 225, 315))


def motor(row: MotorRow, bolt: FastenerRow, brake: bool) -> Part:
    """Return a servo or a stepper whose body clears the heads of `bolt`. A servo with a `brake` is longer."""
    if isinstance(row, StepperRow):
        return _stepper(row, bolt)
    size = row.flange_mm
    length = row.body_length_with_brake_mm if brake else row.body_length_mm
    encoder_length = ENCODER_SHARE * row.body_length_mm
    relief = _relief(row, bolt)
    body = prism(chamfered_rectangle(size, size, relief), (encoder_length - length, -row.flange_thickness_mm))
    encoder = cylinder(_ENCODER_DIAMETER * size, (-length, encoder_length - length))
    connector = cylinder(
        _CONNECTOR_DIAMETER * min(encoder_length, size / 3), (0, size / 2), at(z=encoder_length / 2 - length, facing=Y)
    )
    shape = _output(row).joined(body, encoder, connector).cut(*_flange_holes(row))
    description = f"Servo motor, {row.rated_torque_nm:g} N m at {row.rated_speed_rpm:g} rpm"
    mass = row.mass_with_brake_kg if brake else row.mass_kg
    return bought("motor", row, shape, BLACKENED, description, mass_kg=mass, variant="with brake" if brake else "")


def _stepper(row: StepperRow, bolt: FastenerRow) -> Part:
    """Return a stack of laminations between two end bells, with a cable gland."""
    size = row.flange_mm
    back = -row.body_length_mm
    bell = _BELL_LENGTH * row.flange_mm
    relief = _relief(row, bolt)
    stack = prism(
        chamfered_rectangle(size - _STACK_SETBACK_MM, size - _STACK_SETBACK_MM, relief),
        (back + bell, -row.flange_thickness_mm),
    )
    rear = prism(chamfered_rectangle(size, size, relief), (back, back + bell))
    gland = cylinder(_GLAND_DIAMETER * bell, (0, size / 2 + _GLAND_PROUD_MM), at(z=back + bell / 2, facing=Y))
    shape = _output(row).joined(stack, rear, gland).cut(*_flange_holes(row))
    description = f"Stepper motor, holding {row.holding_torque_nm:g} N m"
    return bought("motor", row, shape, BLACKENED, description, mass_kg=row.mass_kg)


def stepper_brake(row: StepperBrakeRow) -> Part:
    """Return an adapter plate, the magnet and its cable gland. They lie below z = 0, which is the motor's back."""
    size = row.flange_mm
    plate = _BRAKE_PLATE * row.length_mm
    magnet = cylinder(_MAGNET_DIAMETER * size, (-row.length_mm, -plate))
    gland = cylinder(
        _BRAKE_GLAND_DIAMETER * row.length_mm,
        (0, size / 2 + _GLAND_PROUD_MM),
        at(z=-_BRAKE_GLAND_PLACE * row.length_mm, facing=Y),
    )
    shape = prism(chamfered_rectangle(size, size, _BRAKE_CHAMFER * size), (-plate, 0)).joined(magnet, gland)
    description = f"Spring-applied brake, {row.holding_torque_nm:g} N m, supplied on its motor"
    return bought("brake", row, shape, MACHINED, description, mass_kg=row.mass_kg)


def motor_seat(row: GearboxRow, driver: MotorRow) -> Frame:
    """Return where the motor's flange lies on a gearbox: behind it, or on its side at +x."""
    if not row.right_angle:
        return at(z=-row.length_mm)
    adapter = math.ceil(max(_ADAPTER_THREAD * driver.bolt_hole_diameter_mm, driver.pilot_length_mm)) + _ADAPTER_FLOOR_MM
    return at(row.flange_mm / 2 + adapter, 0, row.flange_mm / 2 - row.length_mm, MINUS_X)


def gearbox(row: GearboxRow, bolt: FastenerRow, driver: MotorRow, motor_holes: list[Hole]) -> Part:
    """Return a gearbox with the adapter for `driver`, whose face lies on `motor_seat` and holds `motor_holes`."""
    back = -row.length_mm
    seat = motor_seat(row, driver)
    bevel = []
    adapter_length = max(max(hole.depth_mm for hole in motor_holes), driver.pilot_length_mm) + _ADAPTER_FLOOR_MM
    stage_start = back + adapter_length
    if row.right_angle:
        adapter_length = seat.origin[0] - row.flange_mm / 2
        stage_start = back + row.flange_mm
        bevel = [prism(chamfered_rectangle(row.flange_mm, row.flange_mm, _BEVEL_CHAMFER_MM), (back, stage_start))]
    size = max(driver.flange_mm, row.flange_mm)
    adapter = prism(chamfered_rectangle(size, size, _corner(driver)), (0, adapter_length)).placed(seat)
    housing = cylinder(
        min(_inside_heads(row, bolt), row.flange_mm - _HOUSING_SETBACK_MM), (stage_start, -row.flange_thickness_mm)
    )
    shape = _output(row).joined(housing, adapter, *bevel)
    shape = shape.cut(_pilot_and_shaft(driver).placed(seat), *_flange_holes(row), *(hole.shape for hole in motor_holes))
    kind = "Right-angle planetary" if row.right_angle else "Planetary"
    description = f"{kind} gearbox {row.ratio:g}:1, with the adapter for its motor"
    variant = f"for {driver.designation}"
    return bought("gearbox", row, shape, MACHINED, description, mass_kg=row.mass_kg, variant=variant)


def coupling(row: CouplingRow, first_bore_mm: float, second_bore_mm: float) -> Part:
    """Return two hubs and a bellows, from z = 0 up."""
    radius = row.outer_diameter_mm / 2
    hub = row.hub_length_mm
    length = row.length_mm
    hollow = row.max_bore_mm / 2 + _BELLOWS_PLAY_MM
    root = (hollow + radius) / 2
    step = (length - 2 * hub) / (2 * CONVOLUTIONS)
    bellows = [
        (_BELLOWS_DIAMETER * radius if index % 2 else root, hub + index * step) for index in range(2 * CONVOLUTIONS + 1)
    ]
    outside = [(radius, 0), (radius, hub), *bellows, (radius, length - hub), (radius, length)]
    first = first_bore_mm / 2
    second = second_bore_mm / 2
    inside = [(second, length), (second, length - hub), (hollow, length - hub), (hollow, hub), (first, hub), (first, 0)]
    variant = f"bores {first_bore_mm:g} and {second_bore_mm:g}"
    shape = turned([*outside, *inside])
    return bought(
        "coupling", row, shape, GROUND, "Bellows coupling", mass_kg=row.mass_kg, variant=variant, material=ALUMINIUM
    )


def _output(row: MotorRow | GearboxRow) -> Shape:
    flange = prism(chamfered_rectangle(row.flange_mm, row.flange_mm, _corner(row)), (-row.flange_thickness_mm, 0))
    return flange.joined(_pilot_and_shaft(row))


def _pilot_and_shaft(row: MotorRow | GearboxRow) -> Shape:
    pilot = row.pilot_length_mm
    return stepped((row.pilot_diameter_mm, pilot), (row.shaft_diameter_mm, row.shaft_length_mm - pilot))


def _flange_holes(row: MotorRow | GearboxRow) -> list[Shape]:
    return [
        cylinder(row.bolt_hole_diameter_mm, (-row.flange_thickness_mm, 0), at(x, y)) for x, y in flange_bolt_points(row)
    ]


def _inside_heads(row: MotorRow | GearboxRow, bolt: FastenerRow) -> float:
    """Return the diameter that the screw heads leave free."""
    return row.bolt_circle_mm - bolt.head_diameter_mm - _HEAD_PLAY_MM


def _relief(row: MotorRow, bolt: FastenerRow) -> float:
    """Return how far the corners of a motor's body are cut back to clear the screw heads."""
    return min(row.flange_mm - math.sqrt(2) * _inside_heads(row, bolt) / 2, _MOST_RELIEF * row.flange_mm)


def _corner(row: MotorRow | GearboxRow) -> float:
    """Return the chamfer of the flange, which must not reach the holes."""
    beyond_holes = row.flange_mm - math.sqrt(2) * (row.bolt_circle_mm / 2 + row.bolt_hole_diameter_mm)
    return round(min(max(beyond_holes, 0.0), _MOST_CORNER * row.flange_mm), 1)
