"""A rotary machine sized on estimated masses, which is quick since no solid is built."""

from machinegen.api import read_inputs
from machinegen.kernel.mass import SolidScale
from machinegen.machines import registry


def first_pass(example, keys):
    """The designer, and what it selects."""
    draft, catalog = read_inputs(example, keys, [])
    designer = registry.designer(draft.validated(catalog.designations).design, catalog)
    designer.prepare(SolidScale())
    return designer, designer.size(None, None, False)


def failures(checks):
    return {check.id for check in checks if not check.passed}
