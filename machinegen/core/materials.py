"""Materials and the colour scheme."""

from machinegen.core.part import Color, Material

STRUCTURAL_STEEL = Material("S355J2", 7850.0)
MACHINING_STEEL = Material("C45", 7850.0)
HARDENED_STEEL = Material("hardened steel", 7850.0)
SCREW_STEEL = Material("steel, class 12.9", 7850.0)
CAST_IRON = Material("EN-GJL-250", 7200.0)
ALUMINIUM = Material("aluminium", 2700.0)
POLYURETHANE = Material("cellular polyurethane", 550.0)
PLASTIC = Material("plastic", 1300.0)
MDF = Material("MDF", 750.0)

FRAME_BLUE: Color = (0.20, 0.36, 0.55)
LIGHT_GREY: Color = (0.80, 0.81, 0.82)
ORANGE: Color = (0.90, 0.50, 0.13)
MACHINED: Color = (0.62, 0.64, 0.67)
GROUND: Color = (0.78, 0.80, 0.84)
BLACKENED: Color = (0.16, 0.16, 0.18)
GREEN: Color = (0.16, 0.50, 0.30)
BRASS: Color = (0.76, 0.62, 0.28)
YELLOW: Color = (0.93, 0.78, 0.18)
RED: Color = (0.70, 0.16, 0.14)

# Young's modulus in N/mm2, of what a member of a frame may be made of. EN 1561 gives 103 to 118 GPa for the iron.
YOUNG_MODULUS = {STRUCTURAL_STEEL: 210e3, CAST_IRON: 110e3}
