"""What clamps the tool: gripper, rod, disc springs and their nut. All lie along z, with the nose face at 0."""

from machinegen.catalog import DiscSpringRow
from machinegen.core.frames import ORIGIN
from machinegen.core.materials import BLACKENED, BRASS, FRAME_BLUE, HARDENED_STEEL, RED
from machinegen.core.part import Part, slug
from machinegen.core.shapes import box, centred, hexagon, prism, stepped, turned
from machinegen.parts.bought import bought
from machinegen.parts.made import machined
from machinegen.parts.tool_interface import ToolInterface

SLIT_MM = 2.0
CONTACT_MM = 1.0  # discs meet along an edge; the solid joins them over this width
NUT_FLATS_MM = 10.0


def rod_start(tool: ToolInterface) -> float:
    """Behind the pull stud, or between the hooks that the rod holds apart."""
    return round(tool.stud_end + 2) if tool.steep else tool.hook[0]


def gripper(tool: ToolInterface, rod: float) -> Part:
    """A collet of four fingers, screwed onto the rod."""
    (tip, heel), (small, large), end = tool.hook, tool.hook_diameters, tool.gripper_end
    outer = tool.row.socket_bore_mm / 2
    if tool.steep:
        root = rod_start(tool)
        profile = [
            *((small / 2, tip), (outer, tip), (outer, end), (rod / 2, end), (rod / 2, root)),
            *((large / 2, root), (large / 2, heel), (small / 2, heel)),
        ]
    else:
        root = tool.row.shank_length_mm
        profile = [(rod / 2, tip), (large / 2, tip), (large / 2, heel), (outer, heel), (outer, end), (rod / 2, end)]
    slit = box(centred(SLIT_MM), centred(4 * outer), (tip - 1, (root + end) / 2))
    return Part(
        slug(f"gripper {tool.row.designation}"),
        turned(profile).cut(*(slit.placed(ORIGIN.turned(angle)) for angle in (45, 135))),
        "bought",
        HARDENED_STEEL,
        BRASS,
        "Tool gripper; turn the spindle's chamber to its maker's drawing",
        f"generic {tool.row.designation} gripper, M{rod:g}",
        "generic",
        "estimate: typical of its class",
        estimated=("envelope",),
    )


def drawbar_rod(diameter: float, length: float) -> Part:
    shape = stepped((diameter, length))
    return machined("drawbar", shape, f"M{diameter:g} at both ends", color=RED, material=HARDENED_STEEL)


def spring_nut(diameter: float, rod: float, length: float) -> Part:
    """It sets the springs' force, and guides the rod in the spindle's bore."""
    flats = prism(hexagon(round(0.8 * diameter)), (length - NUT_FLATS_MM, length))
    shape = stepped((diameter, length - NUT_FLATS_MM)).joined(flats).cut(stepped((rod, length)))
    return machined("drawbar-nut", shape, "Sets the disc springs", color=BLACKENED, material=HARDENED_STEEL)


def spring_stack(row: DiscSpringRow, nested: int, groups: int, cone_mm: float) -> Part:
    """An even number of groups, turned against one another and pressed down to `cone_mm`. It starts at z = 0."""
    inner, outer = row.inner_diameter_mm / 2, row.outer_diameter_mm / 2
    pitch = nested * row.thickness_mm + cone_mm
    outside, inside = [(outer, 0.0)], [(outer - CONTACT_MM, 0.0)]
    for pair in range(groups // 2):
        start, middle, end = (pitch * (2 * pair + step) for step in range(3))
        outside += [(outer, middle - cone_mm), (inner + CONTACT_MM, middle), (outer, middle + cone_mm)]
        inside += [(inner, start + cone_mm), (inner, end - cone_mm), (outer - CONTACT_MM, end)]
    shape = turned([*outside, (outer, pitch * groups), *reversed(inside)])
    description = f"Stack of {nested * groups} disc springs: {groups} groups of {nested} nested discs"
    return bought("springs", row, shape, FRAME_BLUE, description, mass_kg=None, variant=f"x {nested * groups}")
