"""Physical constants and unit factors, in SI."""

import math

GRAVITY = 9.80665  # m/s2
STEEL_MODULUS = 210e9  # Pa
STEEL_SHEAR_MODULUS = 81e9  # Pa
STEEL_DENSITY = 7850.0  # kg/m3
RPM = math.tau / 60  # rad/s per rpm
