"""A rotary machine sized on estimated masses, which is quick since no solid is built."""

from machines.sized import designer_of


def first_pass(example, keys):
    """The designer, and what it selects."""
    designer = designer_of(example, keys)
    return designer, designer.size(None, None, False)


def failures(checks):
    return {check.id for check in checks if not check.passed}
