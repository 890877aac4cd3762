"""The design file of a rotary table."""

from machinegen.components.rotary_axis.keys import RotaryTable
from machinegen.inputs.schema import DesignBase


class Design(RotaryTable, DesignBase):
    pass
