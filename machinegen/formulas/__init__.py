"""Pure sizing formulas. Plain floats in SI: m, N, kg, s, Pa, rad, and rad/s for shaft speeds."""
