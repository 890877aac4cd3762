"""The pull-out torque of a two-phase hybrid stepper on a chopper drive, from its winding."""

import math
from dataclasses import dataclass

from machinegen.catalog import StepperRow
from machinegen.formulas.constants import RPM

TOP_SPEED = 3000 * RPM  # beyond it, iron losses that the model leaves out take over


@dataclass(frozen=True)
class PullOutCurve:
    """T = K min(I, V / Z - K w R / Z^2) - detent, with Z^2 = R^2 + (p w L)^2 and K = holding torque / I.

    The currents are sine waves of amplitude I, which is sqrt(2) times the rated current, as long as the supply V can
    drive them. A stepper carries that current all the time, so it has no peak above its continuous torque.
    """

    row: StepperRow
    voltage: float
    max_speed: float = TOP_SPEED

    @property
    def rated_speed(self) -> float:
        """About where the torque begins to fall."""
        return min(self.voltage / (self._current * self._reactance(1.0)), self.max_speed)

    def peak(self, speed: float) -> float:
        """Never quite zero, so that a motor that is far too slow can still be ranked."""
        row, speed = self.row, abs(speed)
        constant = row.holding_torque_nm / self._current
        impedance = math.hypot(row.phase_resistance_ohm, self._reactance(speed))
        driven = self.voltage / impedance - constant * speed * row.phase_resistance_ohm / impedance**2
        return max(constant * min(self._current, driven) - row.detent_torque_nm, 1e-3 * row.holding_torque_nm)

    def continuous(self, speed: float) -> float:
        return self.peak(speed)

    @property
    def _current(self) -> float:
        return math.sqrt(2) * self.row.rated_current_a

    def _reactance(self, speed: float) -> float:
        """Four full steps make one electrical period."""
        return 90 / self.row.step_angle_deg * speed * self.row.phase_inductance_mh / 1000
