"""Where a feed axis lies: on which member its rails are, and which member its blocks carry."""

from dataclasses import dataclass

import numpy as np

from machinegen.core.frames import Frame
from machinegen.structure.members import Member, Piece
from machinegen.structure.slab import Slab


@dataclass(frozen=True, eq=False)
class Track:
    """The rails lie on the face of one piece of `base`: the piece `on`, or else the first.

    The motor is at that piece's first end. The first piece of `carriage` is a slab, and the blocks are screwed to it.
    """

    base: Member
    carriage: Member
    on: Piece | None = None
    side: str = ""  # "left" or "right", of two tracks

    @property
    def piece(self) -> Piece:
        """Return the piece that carries the rails."""
        return self.on or self.base.main

    @property
    def frame(self) -> Frame:
        """Return the axis frame: x runs from the motor end along the rails, and z points off the base."""
        return self.piece.frame

    @property
    def slab(self) -> Slab:
        """Return the slab that the blocks are screwed to."""
        section = self.carriage.main.section
        assert isinstance(section, Slab)
        return section

    @property
    def is_behind_slab(self) -> bool:
        """Tell whether the blocks are on the side of the slab's ribs, and not on its face."""
        return bool(np.dot(self.frame.z_axis, self.carriage.frame.z_axis) > 0)
