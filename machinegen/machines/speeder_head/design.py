"""The design file of a speeder head."""

from machinegen.components.speeder.keys import Speeder
from machinegen.inputs.schema import DesignBase


class Design(Speeder, DesignBase):
    pass
