"""The design file of a headstock."""

from machinegen.components.spindle_head.keys import ToolHeadKeys
from machinegen.inputs.schema import DesignBase


class Design(ToolHeadKeys, DesignBase):
    pass
