"""Kienzle constants of the materials that a machine cuts."""

from dataclasses import dataclass


@dataclass(frozen=True)
class WorkMaterial:
    """A work material has the constants of Kienzle's kc = kc11 (h / 1 mm)^-mc, at a rake angle of zero."""

    name: str
    kc11: float  # Pa, the specific cutting force of a chip 1 mm thick and 1 mm wide
    mc: float
    source: str


_ISCAR = "ISCAR turning tools catalogue 2017, material groups after VDI 3323"

WORK_MATERIALS: dict[str, WorkMaterial] = {
    material.name: material
    for material in (
        WorkMaterial("steel", 1700e6, 0.25, "Published gantry mill design, face milling"),
        WorkMaterial("alloy-steel", 1950e6, 0.25, "Published headstock design, heaviest cut"),
        WorkMaterial("stainless", 2000e6, 0.21, "Published gantry mill design, slotting and drilling"),
        WorkMaterial("cast-iron", 1350e6, 0.28, f"{_ISCAR}: pearlitic cast iron, groups 16 and 18"),
        WorkMaterial("aluminium", 800e6, 0.25, f"{_ISCAR}: hardened wrought alloy, group 22"),
        WorkMaterial("brass", 700e6, 0.27, f"{_ISCAR}: group 27"),
        WorkMaterial(
            "bronze",
            1000e6,
            0.27,
            "estimated: aluminium scaled by 1400 / 1150, their turning forces in a published lathe design; mc of brass",
        ),
        WorkMaterial("titanium", 2110e6, 0.22, f"{_ISCAR}: alpha-beta alloy, group 37"),
        WorkMaterial("hardwood", 25e6, 0.3, "estimated: about 50 MPa on a chip of 0.1 mm, across the grain"),
    )
}
