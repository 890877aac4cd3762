"""A tree of nodes as an XCAF document, which is what the kernel's assembly writer takes."""

import re

from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.TCollection import TCollection_ExtendedString, TCollection_HAsciiString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Shape
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

from machinegen.core.part import Material, Part
from machinegen.export.nodes import Node
from machinegen.kernel.solids import location, solid_of

KG_M3_PER_G_CM3 = 1000.0


def xcaf_document(root: Node) -> TDocStd_Document:
    """Return a document with one product for each part and sub-assembly. The root's own frame is left out."""
    builder = _DocumentBuilder()
    builder.product(root)
    builder.shapes.UpdateAssemblies()
    return builder.document


def escaped(text: str) -> str:
    """Return the text in ASCII, with the escapes of ISO 10303-21.

    The kernel would write raw UTF-8, which these editions of STEP do not allow. It would also double an apostrophe,
    which is legal, but crashes its own reader when a bracket follows.
    """

    def escape(found: re.Match[str]) -> str:
        code = ord(found[0])
        return f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"

    return re.sub(r"[^ -~]|['\\]", escape, text)


def step_string(text: str) -> TCollection_HAsciiString:
    """Return the text as the kernel's STEP entities hold it."""
    return TCollection_HAsciiString(escaped(text))


class _DocumentBuilder:
    """Adds each part and each material once. XCAF calls its reference to any of them a label."""

    def __init__(self) -> None:
        self.document = TDocStd_Document(TCollection_ExtendedString("BinXCAF"))
        self.shapes = XCAFDoc_DocumentTool.ShapeTool_s(self.document.Main())
        self._colours = XCAFDoc_DocumentTool.ColorTool_s(self.document.Main())
        self._materials = XCAFDoc_DocumentTool.MaterialTool_s(self.document.Main())
        self._part_labels: dict[str, TDF_Label] = {}
        self._material_labels: dict[Material, TDF_Label] = {}

    def product(self, node: Node) -> TDF_Label:
        if node.part is None:
            return self._add_assembly(node)
        if node.part.name not in self._part_labels:
            self._part_labels[node.part.name] = self._add_part(node.part)
        return self._part_labels[node.part.name]

    def _add_assembly(self, node: Node) -> TDF_Label:
        assembly = self.shapes.NewShape()
        _set_name(assembly, node.product_name or node.name)
        for child in node.children:
            instance = self.shapes.AddComponent(assembly, self.product(child), location(child.frame).wrapped)
            _set_name(instance, child.name)
        return assembly

    def _add_part(self, part: Part) -> TDF_Label:
        label = self.shapes.AddShape(_unplaced_copy(solid_of(part).wrapped), makeAssembly=False)
        _set_name(label, part.name)
        self._colours.SetColor(label, Quantity_Color(*part.color, Quantity_TOC_sRGB), XCAFDoc_ColorSurf)
        self._materials.SetMaterial(label, self._material(part.material))
        return label

    def _material(self, material: Material) -> TDF_Label:
        """The names are those of the CAx-IF's Recommended Practices for Material Identification and Density."""
        if material not in self._material_labels:
            self._material_labels[material] = self._materials.AddMaterial(
                aName=step_string(material.name),
                aDescription=step_string(material.name),
                aDensity=material.density_kg_m3 / KG_M3_PER_G_CM3,
                aDensName=step_string("density measure"),
                aDensValType=step_string("POSITIVE_RATIO_MEASURE"),
            )
        return self._material_labels[material]


def _unplaced_copy(solid: TopoDS_Shape) -> TopoDS_Shape:
    """Return a copy that has the solid's own placement in its geometry.

    XCAF takes a solid with a placement for an instance of a nameless product, and two parts with one solid for one.
    """
    placement = solid.Location().Transformation()
    return BRepBuilderAPI_Transform(solid.Located(TopLoc_Location()), placement, theCopyGeom=True).Shape()


def _set_name(label: TDF_Label, name: str) -> None:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(escaped(name)))
