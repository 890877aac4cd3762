"""What is machined into a part: holes with their threads and fits, and faces."""

from dataclasses import KW_ONLY, dataclass, replace
from enum import StrEnum
from functools import cached_property

from machinegen.core.frames import Frame
from machinegen.core.shapes import Shape, stepped
from machinegen.core.threads import Thread


class Fit(StrEnum):
    """The tolerance of a bore, as a class of ISO 286. The solid has the nominal diameter."""

    G6 = "G6"
    H6 = "H6"
    H7 = "H7"
    H9 = "H9"
    P6 = "P6"
    SHRINK = "shrink fit"  # ground to suit the shaft as it is measured


@dataclass(frozen=True)
class Counterbore:
    """A wider step at the mouth of a hole, for the head of a screw."""

    diameter_mm: float
    depth_mm: float


@dataclass(frozen=True)
class Hole:
    """A machined hole. Its frame is at the mouth, with z into the material; the depth includes any counterbore."""

    frame: Frame
    diameter_mm: float
    depth_mm: float
    _: KW_ONLY
    through: bool  # False: it is blind, or must stop at its depth
    thread: Thread | None = None
    fit: Fit | None = None
    counterbore: Counterbore | None = None
    purpose: str = ""  # a few words for the machinist; no code reads them

    @staticmethod
    def clearance(
        frame: Frame, diameter_mm: float, depth_mm: float, counterbore: Counterbore | None = None, *, purpose: str = ""
    ) -> "Hole":
        """Return a plain through hole, such as a screw or a shaft passes."""
        return Hole(frame, diameter_mm, depth_mm, through=True, counterbore=counterbore, purpose=purpose)

    @staticmethod
    def tapped(frame: Frame, thread: Thread | float, depth_mm: float, *, through: bool = False) -> "Hole":
        """Return a tapped hole. A number in place of the thread is the nominal diameter of a coarse one."""
        if not isinstance(thread, Thread):
            thread = Thread.coarse(thread)
        return Hole(frame, thread.diameter_mm, depth_mm, through=through, thread=thread)

    @staticmethod
    def bore(frame: Frame, diameter_mm: float, depth_mm: float, fit: Fit, *, through: bool = True) -> "Hole":
        """Return a bore that is finished to a fit."""
        return Hole(frame, diameter_mm, depth_mm, through=through, fit=fit)

    @property
    def label(self) -> str:
        """A drawing calls the hole out with this text, such as "M8, 12 deep" or "40 H7 thru"."""
        text = self.thread.designation if self.thread else f"{self.diameter_mm:g}"
        if self.fit:
            text += f" {self.fit}"
        text += " thru" if self.through else f", {round(self.depth_mm, 1):g} deep"
        if self.counterbore:
            text += f", cbore {self.counterbore.diameter_mm:g}"
        if self.purpose:
            text += f", {self.purpose}"
        return text

    @property
    def depth_below_counterbore_mm(self) -> float:
        return self.depth_mm - self.counterbore.depth_mm if self.counterbore else self.depth_mm

    @cached_property
    def shape(self) -> Shape:
        """This is the metal that the hole removes."""
        steps = [(self.diameter_mm, self.depth_below_counterbore_mm)]
        if self.counterbore:
            steps.insert(0, (self.counterbore.diameter_mm, self.counterbore.depth_mm))
        return stepped(*steps).placed(self.frame)

    def placed(self, frame: Frame) -> "Hole":
        return replace(self, frame=frame @ self.frame)


@dataclass(frozen=True)
class MachinedFace:
    """A flat face that is machined after welding. Its frame is in its middle, with z out of the material."""

    frame: Frame
    extent_mm: tuple[float, float]  # of the rectangle around it, along the frame's x and y
    allowance_mm: float  # by which the stock is thicker than the finished plate
