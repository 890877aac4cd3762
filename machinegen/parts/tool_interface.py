"""The socket of a tool taper, its drive keys, and a holder that fills it. The nose face is z = 0, with z inwards."""

from collections.abc import Iterable
from dataclasses import dataclass

from machinegen.catalog import TaperRow
from machinegen.core.features import Hole
from machinegen.core.frames import ORIGIN
from machinegen.core.materials import BLACKENED, HARDENED_STEEL, MACHINED
from machinegen.core.part import Part, slug
from machinegen.core.shapes import Shape, box, centred, turned
from machinegen.parts.made import machined

KEY_FRAMES = (ORIGIN, ORIGIN.turned(180))
KEY_PLAY_MM = 0.1
STEEP_FLANGE_GAP_MM = 3.2  # between the nose and a steep taper's flange
HOLLOW_END_GAP_MM = 1.0  # between a hollow shank and the bottom of its socket
PILOT_LENGTH_MM = 20.0  # of the arbor, inside the cutter


@dataclass(frozen=True)
class ToolInterface:
    """What lies behind the taper is generic, in proportion to the socket's bore."""

    row: TaperRow

    @property
    def steep(self) -> bool:
        return self.row.form == "steep"

    def diameter_at(self, z: float) -> float:
        return self.row.gauge_diameter_mm - z * (7 / 24 if self.steep else 1 / 10)

    @property
    def arbor_diameter(self) -> float:
        return round(0.7 * self.row.flange_diameter_mm)

    @property
    def hook(self) -> tuple[float, float]:
        """The z range of the gripper's hooks: behind the pull stud's head, or in the hollow shank's undercut."""
        length, bore = self.row.shank_length_mm, self.row.socket_bore_mm
        return (length + 0.45 * bore, length + 0.65 * bore) if self.steep else (0.3 * length, 0.55 * length)

    @property
    def hook_diameters(self) -> tuple[float, float]:
        """The pull stud's neck and head, or the hollow shank's bore and undercut."""
        bore = self.row.socket_bore_mm
        return (round(0.55 * bore), round(0.72 * bore)) if self.steep else (bore, round(1.17 * bore))

    @property
    def stud_end(self) -> float:
        return self.hook[1] + 0.25 * self.row.socket_bore_mm

    @property
    def gripper_end(self) -> float:
        return round(self.row.shank_length_mm + (2.2 if self.steep else 1.0) * self.row.socket_bore_mm)

    @property
    def socket(self) -> tuple[tuple[float, float], ...]:
        """(diameter, z) from the face to the end of the gripper's chamber."""
        row, bore, end = self.row, self.row.socket_bore_mm, self.gripper_end + 3
        if not self.steep:
            bottom = row.shank_length_mm + HOLLOW_END_GAP_MM
            return (row.gauge_diameter_mm, 0), (self.diameter_at(bottom), bottom), (bore, bottom), (bore, end)
        # Pushed forward, the hooks open into a groove.
        groove, start = round(1.3 * bore), row.shank_length_mm + 0.1 * bore
        taper_end = min((row.gauge_diameter_mm - bore) * 24 / 7, row.shank_length_mm)
        recess = (bore, start), (groove, start), (groove, self.hook[0] - 1), (bore, self.hook[0])
        return (row.gauge_diameter_mm, 0), (self.diameter_at(taper_end), taper_end), *recess, (bore, end)

    @property
    def key_span(self) -> tuple[float, float]:
        """The y range of the upper key."""
        row = self.row
        return row.key_radius_mm, row.nose_diameter_mm / 2 - 1.5 if self.steep else row.gauge_diameter_mm / 2 + 1

    def key_slots(self) -> list[Shape]:
        """To cut from the nose of a steep taper."""
        row = self.row
        slot = box(centred(row.key_width_mm), (row.key_radius_mm, row.nose_diameter_mm), (-1, row.key_height_mm))
        return [slot.placed(frame) for frame in KEY_FRAMES]

    def dogs(self) -> list[Shape]:
        """The drive keys of a hollow taper, which are left standing in the bottom of its socket."""
        bottom = self.row.shank_length_mm + HOLLOW_END_GAP_MM
        dog = box(centred(self.row.key_width_mm), self.key_span, (bottom - self.row.key_height_mm, bottom + 1))
        return [dog.placed(frame) for frame in KEY_FRAMES]

    def drive_key(self, holes: Iterable[Hole]) -> Part:
        """The upper key of a steep taper, in place."""
        shape = box(centred(self.row.key_width_mm), self.key_span, centred(2 * self.row.key_height_mm))
        return machined("drive-key", shape, "Drives the tool holder", holes, color=BLACKENED, material=HARDENED_STEEL)

    def holder(self, arbor_length: float) -> Part:
        """A shell mill arbor, whose cutter would sit `arbor_length` ahead of the nose."""
        row = self.row
        rim, front, back = row.flange_diameter_mm / 2, -row.flange_length_mm, -STEEP_FLANGE_GAP_MM * self.steep
        arbor, pilot, tip = self.arbor_diameter / 2, round(0.42 * rim), -arbor_length - PILOT_LENGTH_MM
        gauge, tail = row.gauge_diameter_mm / 2, row.shank_length_mm
        groove = front + 8
        profile = [
            *((0, tip), (pilot, tip), (pilot, -arbor_length), (arbor, -arbor_length), (arbor, front), (rim, front)),
            *((rim, groove - 3.7), (rim - 3.6, groove - 1.8), (rim - 3.6, groove + 1.8), (rim, groove + 3.7)),
            *((rim, back), (gauge, back), (gauge, 0), (self.diameter_at(tail) / 2, tail)),
            *(self._pull_stud() if self.steep else self._hollow()),
        ]
        slot_z = (front, 0) if self.steep else (tail - row.key_height_mm, tail + 1)
        slot = box(centred(row.key_width_mm + 2 * KEY_PLAY_MM), (self._slot_floor, rim + 1), slot_z)
        return Part(
            slug(f"tool-holder {row.designation}"),
            turned(profile).cut(*(slot.placed(frame) for frame in KEY_FRAMES)),
            "bought",
            HARDENED_STEEL,
            MACHINED,
            "Shell mill arbor" + (", with pull stud" if self.steep else ""),
            f"generic {row.designation} arbor, {arbor_length:g} long",
            "generic",
            row.source,
            estimated=("envelope",),
        )

    @property
    def _slot_floor(self) -> float:
        return self.row.key_radius_mm - KEY_PLAY_MM if self.steep else self.row.socket_bore_mm / 4

    def _pull_stud(self) -> list[tuple[float, float]]:
        (neck, head), tail, under_head = self.hook_diameters, self.row.shank_length_mm, self.hook[1]
        return [
            *((neck / 2, tail), (neck / 2, under_head), (head / 2, under_head)),
            *((head / 2, self.stud_end - 2), (head / 2 - 2, self.stud_end), (0, self.stud_end)),
        ]

    def _hollow(self) -> list[tuple[float, float]]:
        (bore, undercut), tail, step = self.hook_diameters, self.row.shank_length_mm, self.hook[1]
        floor = self.hook[0] - self.row.release_stroke_mm
        return [(bore / 2, tail), (bore / 2, step), (undercut / 2, step), (undercut / 2, floor), (0, floor)]
