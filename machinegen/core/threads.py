"""ISO metric threads."""

from dataclasses import dataclass

# ISO 261: each coarse pitch, under the smallest nominal diameter that has it. Both are in mm.
COARSE_PITCHES = {
    1.6: 0.35, 2: 0.4, 2.5: 0.45, 3: 0.5, 3.5: 0.6, 4: 0.7, 5: 0.8, 6: 1.0, 8: 1.25, 10: 1.5, 12: 1.75,
    14: 2.0, 18: 2.5, 24: 3.0, 30: 3.5, 36: 4.0, 42: 4.5, 48: 5.0, 56: 5.5, 64: 6.0,
}  # fmt: skip


@dataclass(frozen=True)
class Thread:
    """An ISO metric thread. The solid has a plain cylinder of its nominal diameter."""

    diameter_mm: float
    pitch_mm: float

    @staticmethod
    def coarse(diameter_mm: float) -> "Thread":
        """Return the thread of that nominal diameter which has the coarse pitch."""
        size = max((size for size in COARSE_PITCHES if size <= diameter_mm), default=min(COARSE_PITCHES))
        return Thread(diameter_mm, COARSE_PITCHES[size])

    @property
    def designation(self) -> str:
        """A coarse thread is named as in "M8", and any other as in "M8x1"."""
        if self == Thread.coarse(self.diameter_mm):
            return f"M{self.diameter_mm:g}"
        return f"M{self.diameter_mm:g}x{self.pitch_mm:g}"

    @property
    def tap_drill_mm(self) -> float:
        """The hole is drilled to the nominal diameter less the pitch, and then tapped."""
        return round(self.diameter_mm - self.pitch_mm, 2)
