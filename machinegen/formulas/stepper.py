"""The pull-out torque of a two-phase hybrid stepper on a chopper drive, from its winding."""

import math
from dataclasses import dataclass

from machinegen.catalog import StepperRow
from machinegen.formulas.constants import RPM

TOP_SPEED = 3000 * RPM  # beyond it, iron losses that the model leaves out take over

_ELECTRICAL_DEG_PER_STEP = 90  # four full steps make one electrical period
_LEAST_TORQUE = 1e-3  # of the holding torque
_MH_PER_H = 1000


@dataclass(frozen=True)
class PullOutCurve:
    """The pull-out torque is T = K min(I, V / Z - K w R / Z^2) - detent.

    Here Z^2 = R^2 + (p w L)^2, and K is the holding torque over I. The currents are sine waves of amplitude I,
    which is sqrt(2) times the rated current, as long as the supply V can drive them. A stepper carries that current all
    the time, so it has no peak above its continuous torque.
    """

    row: StepperRow
    voltage: float
    max_speed: float = TOP_SPEED

    @property
    def rated_speed(self) -> float:
        """Return about the speed at which the torque begins to fall."""
        return min(self.voltage / (self._current * self._reactance(1.0)), self.max_speed)

    def peak(self, speed: float) -> float:
        """Return the pull-out torque. It is never quite zero, so a motor that is far too slow can still be ranked."""
        row = self.row
        speed = abs(speed)
        torque_constant = row.holding_torque_nm / self._current
        impedance = math.hypot(row.phase_resistance_ohm, self._reactance(speed))
        driven_current = self.voltage / impedance - torque_constant * speed * row.phase_resistance_ohm / impedance**2
        torque = torque_constant * min(self._current, driven_current) - row.detent_torque_nm
        return max(torque, _LEAST_TORQUE * row.holding_torque_nm)

    def continuous(self, speed: float) -> float:
        """Return the continuous torque, which for a stepper is the pull-out torque."""
        return self.peak(speed)

    @property
    def _current(self) -> float:
        return math.sqrt(2) * self.row.rated_current_a

    def _reactance(self, speed: float) -> float:
        """Return the reactance of a phase, p w L, in ohm."""
        pole_pairs = _ELECTRICAL_DEG_PER_STEP / self.row.step_angle_deg
        return pole_pairs * speed * self.row.phase_inductance_mh / _MH_PER_H
