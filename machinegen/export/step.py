"""STEP files in millimetres: one product a part, with its name, colour and material, instanced in the tree.

The product structure is written here, around solids that the kernel has translated once. A made part stands in up to
three files, and the kernel's assembly writer would translate it for each; it also misstates the unit of density.
"""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

from machinegen.core.frames import ORIGIN, Frame
from machinegen.core.part import Color, Material, Part
from machinegen.export.nodes import Node
from machinegen.export.step_solids import StepSolid, step_solids


@dataclass(frozen=True)
class _Protocol:
    schema: str
    name: str
    year: int
    application: str


_PROTOCOLS = {
    "AP242": _Protocol(
        "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }",
        "ap242_managed_model_based_3d_engineering",
        2014,
        "managed model based 3d engineering",
    ),
    "AP214": _Protocol(
        "AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }",
        "automotive_design",
        2000,
        "core data for automotive mechanical design processes",
    ),
}


class StepWriter:
    """Writes files that hold any of `parts`."""

    def __init__(self, parts: Collection[Part], schema: str) -> None:
        self._solids = step_solids(parts)
        self._protocol = _PROTOCOLS[schema]
        self._program = f"machinegen {version('machinegen')}"

    def write(self, path: Path, root: Node) -> None:
        """`root` is an assembly or a single part. Its own frame is left out."""
        solids = {node.part.name: self._solids[node.part.name] for node in (root, *root.descendants()) if node.part}
        structure = _Structure(solids, self._protocol)
        structure.product(root)
        now, program = datetime.now(UTC).isoformat(timespec="seconds"), _text(self._program)
        header = [
            "ISO-10303-21",
            "HEADER",
            f"FILE_DESCRIPTION(({_text(root.name)}),'2;1')",
            f"FILE_NAME({_text(path.name)},'{now}',(''),(''),{program},{program},'')",
            f"FILE_SCHEMA(('{self._protocol.schema}'))",
            "ENDSEC",
            "DATA",
        ]
        with path.open("wb") as file:
            file.write(_statements(header))
            file.writelines(solid.entities for solid in solids.values())
            file.write(_statements([*structure.entities, "ENDSEC", "END-ISO-10303-21"]))


@dataclass(frozen=True)
class _Product:
    """References to its entities."""

    definition: str
    shape: str
    origin: str


class _Structure:
    """Every entity of one file but the solids."""

    def __init__(self, solids: dict[str, StepSolid], protocol: _Protocol) -> None:
        self.entities: list[str] = []
        self._solids = solids
        self._first_number = max(solid.end for solid in solids.values())
        self._parts: dict[str, _Product] = {}
        self._occurrences = 0
        add = self._add
        application = add(f"APPLICATION_CONTEXT('{protocol.application}')")
        add(
            f"APPLICATION_PROTOCOL_DEFINITION('international standard','{protocol.name}',{protocol.year},{application})"
        )
        self._product_context = add(f"PRODUCT_CONTEXT('',{application},'mechanical')")
        self._definition_context = add(f"PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")
        self._millimetre = add("( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) )")
        radian = add("( NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.) )")
        steradian = add("( NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT() )")
        self._units = f"{self._millimetre},{radian},{steradian}"
        gram = add("( MASS_UNIT() NAMED_UNIT(*) SI_UNIT($,.GRAM.) )")
        centimetre = add("( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.CENTI.,.METRE.) )")
        powers = add(f"DERIVED_UNIT_ELEMENT({gram},1.)"), add(f"DERIVED_UNIT_ELEMENT({centimetre},-3.)")
        self._gram_per_cm3 = add(f"DERIVED_UNIT(({','.join(powers)}))")

    def product(self, node: Node) -> _Product:
        if node.part is None:
            return self._assembly(node)
        if node.part.name not in self._parts:
            self._parts[node.part.name] = self._part(node.part)
        return self._parts[node.part.name]

    def _part(self, part: Part) -> _Product:
        solid = self._solids[part.name]
        origin, context = self._placement(ORIGIN), self._context(solid.uncertainty_mm)
        shape = self._add(f"ADVANCED_BREP_SHAPE_REPRESENTATION({_text(part.name)},({origin},#{solid.first}),{context})")
        definition = self._definition(part.name, part.description, shape)
        self._colour(f"#{solid.first}", part.color, context)
        self._material(definition, part.material, context)
        return _Product(definition, shape, origin)

    def _assembly(self, node: Node) -> _Product:
        origin, places = self._placement(ORIGIN), [self._placement(child.frame) for child in node.children]
        items = ",\n  ".join((origin, *places))
        shape = self._add(f"SHAPE_REPRESENTATION({_text(node.name)},({items}),{self._context(1e-7)})")
        assembly = _Product(self._definition(node.name, "", shape), shape, origin)
        for child, place in zip(node.children, places, strict=True):
            self._occurrence(child.name, assembly, self.product(child), place)
        return assembly

    def _definition(self, name: str, description: str, shape: str) -> str:
        add = self._add
        product = add(f"PRODUCT({_text(name)},{_text(name)},{_text(description)},({self._product_context}))")
        add(f"PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))")
        formation = add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        definition = add(f"PRODUCT_DEFINITION('design','',{formation},{self._definition_context})")
        definition_shape = add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})")
        add(f"SHAPE_DEFINITION_REPRESENTATION({definition_shape},{shape})")
        return definition

    def _occurrence(self, name: str, parent: _Product, child: _Product, place: str) -> None:
        add = self._add
        self._occurrences += 1
        between = f"{parent.definition},{child.definition}"
        usage = add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{self._occurrences}',{_text(name)},'',{between},$)")
        placed = add(f"PRODUCT_DEFINITION_SHAPE('Placement','Placement of an item',{usage})")
        transformation = add(f"ITEM_DEFINED_TRANSFORMATION('','',{child.origin},{place})")
        relationship = add(
            f"( REPRESENTATION_RELATIONSHIP('','',{child.shape},{parent.shape}) "
            f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({transformation}) SHAPE_REPRESENTATION_RELATIONSHIP() )"
        )
        add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relationship},{placed})")

    def _colour(self, solid: str, color: Color, context: str) -> None:
        style = self._add(f"COLOUR_RGB('',{_reals(color)})")
        for wrapper in (
            "FILL_AREA_STYLE_COLOUR('',{})",
            "FILL_AREA_STYLE('',({}))",
            "SURFACE_STYLE_FILL_AREA({})",
            "SURFACE_SIDE_STYLE('',({}))",
            "SURFACE_STYLE_USAGE(.BOTH.,{})",
            "PRESENTATION_STYLE_ASSIGNMENT(({}))",
        ):
            style = self._add(wrapper.format(style))
        styled = self._add(f"STYLED_ITEM('color',({style}),{solid})")
        self._add(f"MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',({styled}),{context})")

    def _material(self, definition: str, material: Material, context: str) -> None:
        density = f"POSITIVE_RATIO_MEASURE({_reals([material.density_kg_m3 / 1000])})"
        for name, item in (
            ("material name", f"DESCRIPTIVE_REPRESENTATION_ITEM({_text(material.name)},'')"),
            ("density", f"MEASURE_REPRESENTATION_ITEM('density',{density},{self._gram_per_cm3})"),
        ):
            representation = self._add(f"REPRESENTATION('{name}',({self._add(item)}),{context})")
            property_ = self._add(f"PROPERTY_DEFINITION('material property','{name}',{definition})")
            self._add(f"PROPERTY_DEFINITION_REPRESENTATION({property_},{representation})")

    def _context(self, uncertainty_mm: float) -> str:
        """The standard wants one for each product that is placed in another."""
        uncertainty = self._add(
            f"UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({_reals([uncertainty_mm])}),{self._millimetre},"
            "'distance_accuracy_value','confusion accuracy')"
        )
        return self._add(
            f"( GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty})) "
            f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({self._units})) REPRESENTATION_CONTEXT('','3D') )"
        )

    def _placement(self, frame: Frame) -> str:
        origin = self._add(f"CARTESIAN_POINT('',({_reals(frame.origin)}))")
        z_axis, x_axis = (self._add(f"DIRECTION('',({_reals(axis)}))") for axis in (frame.z_axis, frame.x_axis))
        return self._add(f"AXIS2_PLACEMENT_3D('',{origin},{z_axis},{x_axis})")

    def _add(self, entity: str) -> str:
        reference = f"#{self._first_number + len(self.entities)}"
        self.entities.append(f"{reference} = {entity}")
        return reference


def _statements(lines: Iterable[str]) -> bytes:
    return "".join(f"{line};\n" for line in lines).encode("ascii")


def _reals(values: Iterable[float]) -> str:
    """A real needs its point, before an exponent too."""
    pieces = (f"{value:.15G}".partition("E") for value in values)
    return ",".join(f"{digits}{'' if '.' in digits else '.'}{e}{exponent}" for digits, e, exponent in pieces)


def _text(text: str) -> str:
    """A string of ISO 10303-21. A doubled apostrophe is legal too, but before a bracket it crashes OpenCASCADE."""

    def escape(found: re.Match[str]) -> str:
        code = ord(found[0])
        return f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"

    return "'" + re.sub(r"[^ -~]|['\\]", escape, text) + "'"
