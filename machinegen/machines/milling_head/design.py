"""The design file of a milling head."""

from machinegen.components.fork_head.keys import ForkHead
from machinegen.inputs.schema import DesignBase


class Design(ForkHead, DesignBase):
    pass
