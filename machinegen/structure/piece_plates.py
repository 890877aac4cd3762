"""The plates or tubes of any piece of a member."""

from collections.abc import Sequence

from machinegen.core.frames import X, at
from machinegen.core.shapes import Span
from machinegen.structure.girder_plates import add_girder, add_slab
from machinegen.structure.ladder import Ladder
from machinegen.structure.ladder_plates import add_ladder
from machinegen.structure.members import Piece
from machinegen.structure.slab import Slab
from machinegen.structure.tube import Tube
from machinegen.structure.weldment import Weldment


def add_piece(weldment: Weldment, piece: Piece, posts: Sequence[tuple[Span, Span]] = ()) -> None:
    """Draw a piece in its own coordinates. `posts` are the (x, y) places where a ribbed slab is solid."""
    match piece.section:
        case Tube() as tube:
            weldment.square_tube(tube.role, at(z=-tube.depth / 2, facing=X), tube.row, tube.length)
        case Ladder() as ladder:
            add_ladder(weldment, ladder)
        case Slab() as slab:
            add_slab(weldment, slab, posts)
        case girder:
            add_girder(weldment, girder, ends=piece.ends)
