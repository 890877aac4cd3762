"""The bill of materials, the list of what to order besides, and the cut list."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from machinegen.core.part import Part
from machinegen.core.tree import Machine
from machinegen.export.blanks import Blank
from machinegen.export.names import file_stem
from machinegen.kernel.mass import part_mass
from machinegen.kernel.solids import solid_of

BOM_COLUMNS = (
    "part",
    "quantity",
    "kind",
    "description",
    "designation",
    "maker",
    "material",
    "mass_kg",
    "total_mass_kg",
    "mass_source",
    "estimated",
    "source",
    "weldment",
    "plate_thickness_mm",
    "plate_length_mm",
    "plate_width_mm",
)
ACCESSORY_COLUMNS = ("item", "quantity", "specification")
CUT_LIST_COLUMNS = (
    "part",
    "quantity",
    "file",
    "material",
    "stock",
    "thickness_mm",
    "length_mm",
    "width_mm",
    "area_mm2",
    "blank_volume_mm3",
    "blank_mass_kg",
    "cut_length_mm",
    "contours",
    "marked_holes",
    "weldment",
)

Row = dict[str, str | float]


def bom_rows(machine: Machine) -> list[Row]:
    """One row a product, the bought ones first."""
    weldments = _weldments_of_parts(machine)
    parts = sorted(machine.quantities().items(), key=lambda item: (item[0].kind, item[0].name.lower()))
    return [_bom_row(part, quantity) | {"weldment": weldments.get(part.name, "")} for part, quantity in parts]


def _bom_row(part: Part, quantity: int) -> Row:
    mass_kg = part_mass(part).mass_kg
    row: Row = {
        "part": part.name,
        "quantity": quantity,
        "kind": part.kind,
        "description": part.description,
        "designation": part.designation,
        "maker": part.maker,
        "material": part.material.name,
        "mass_kg": mass_kg,
        "total_mass_kg": mass_kg * quantity,
        "mass_source": "catalog" if part.catalog_mass_kg else "geometry",
        "estimated": " ".join(part.estimated),
        "source": part.source,
    }
    if part.plate_thickness_mm is not None:
        box = solid_of(part).BoundingBox()
        width, length = sorted((round(box.xlen, 1), round(box.ylen, 1)))
        row |= {"plate_thickness_mm": part.plate_thickness_mm, "plate_length_mm": length, "plate_width_mm": width}
    return row


def accessory_rows(machine: Machine) -> list[Row]:
    return [{column: getattr(accessory, column) for column in ACCESSORY_COLUMNS} for accessory in machine.accessories]


def cut_list_rows(machine: Machine, blanks: Mapping[str, Blank]) -> list[Row]:
    """The plates by material and thickness, and then the tubes and bars of the weldments, which are sawn."""
    weldments, plates, sawn = _weldments_of_parts(machine), [], []
    for part, quantity in machine.quantities().items():
        row: Row = {
            "part": part.name,
            "quantity": quantity,
            "material": part.material.name,
            "stock": part.designation,
            "weldment": weldments.get(part.name, ""),
        }
        if part.name in blanks:
            plates.append(row | _plate_cells(part, blanks[part.name]))
        elif part.name in weldments and part.kind == "made":
            sawn.append(row | {"length_mm": round(max(part.shape.bounds.size), 1)})
    plates.sort(key=lambda row: (row["material"], row["thickness_mm"], row["part"]))
    return plates + sorted(sawn, key=lambda row: (row["stock"], row["part"]))


def _plate_cells(part: Part, blank: Blank) -> Row:
    length, width = blank.size_mm
    return {
        "file": f"dxf/{file_stem(part.name)}.dxf",
        "thickness_mm": part.plate_thickness_mm or 0,
        "length_mm": round(length, 1),
        "width_mm": round(width, 1),
        "area_mm2": round(blank.area_mm2, 1),
        "blank_volume_mm3": round(blank.volume_mm3, 1),
        "blank_mass_kg": round(blank.volume_mm3 * part.material.density_kg_m3 * 1e-9, 4),
        "cut_length_mm": round(blank.cut_length_mm),
        "contours": len(blank.contours),
        "marked_holes": len(blank.holes_to_drill),
    }


def _weldments_of_parts(machine: Machine) -> dict[str, str]:
    names: dict[str, dict[str, None]] = {}
    for name, group in machine.weldments().items():
        for instance in group.walk():
            names.setdefault(instance.part.name, {})[name] = None
    return {part: " ".join(weldments) for part, weldments in names.items()}


def write_csv(path: Path, columns: Sequence[str], rows: Iterable[Row]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, columns)
        writer.writeheader()
        writer.writerows({column: _cell(value) for column, value in row.items()} for row in rows)


def _cell(value: str | float) -> str:
    if not isinstance(value, str):
        return f"{value:.6f}".rstrip("0").rstrip(".")
    # A spreadsheet would run a cell that starts like a formula.
    return f"'{value}" if value.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")) else value
