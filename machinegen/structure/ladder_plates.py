"""The tubes and plates of a ladder."""

from machinegen.core.frames import X, Y, at
from machinegen.core.shapes import centred
from machinegen.structure.ladder import Ladder
from machinegen.structure.weldment import FACES, Weldment


def add_ladder(weldment: Weldment, ladder: Ladder) -> None:
    """Draw a ladder in its own coordinates. An end of no thickness has no plate."""
    run = ladder.between_ends
    across = centred(ladder.width)
    z = ladder.inner_center_z
    weldment.block("face-plate", run, across, (-ladder.face, 0))
    if ladder.back:
        weldment.block("back-plate", run, across, (-ladder.depth, ladder.back - ladder.depth))
    for y in (-ladder.tube_y, ladder.tube_y):
        weldment.square_tube("tube", at(run[0], y, z, X), ladder.row, run[1] - run[0])
    for x in ladder.bulkheads:
        weldment.square_tube("rung", at(x, -ladder.rung_length / 2, z, Y), ladder.row, ladder.rung_length)
    for span, outer in zip(ladder.end_spans, FACES, strict=True):
        if span[0] < span[1]:
            weldment.block("end-plate", span, across, (-ladder.depth, 0), normal="x", machined=True, face=outer)
