"""Comparisons that return a line for every difference, so that one failure shows them all."""

import math

# The same sums in another order, or on another processor, agree to about this share.
ROUNDING = 1e-6
NOISE_AROUND_ZERO = 1e-12


def missing_names(what, released, now):
    """List the released names that are gone. New names are allowed."""
    return [f"{what} {name} is missing" for name in released if name not in now]


def missing_members(what, released, now):
    """List what is gone from a mapping of names to lists, such as each command's flags."""
    lines = missing_names(what, released, now)
    for name, members in released.items():
        if name in now:
            lines += [f"{what} {name} lacks {member}" for member in members if member not in now[name]]
    return lines


def changed_values(what, released, now):
    """List the released entries that are gone or have another value."""
    lines = missing_names(what, released, now)
    for name, value in released.items():
        if name in now and not _same(value, now[name]):
            lines.append(f"{what} {name} was {value!r} and is {now[name]!r}")
    return lines


def _same(released, now):
    if isinstance(released, list) and isinstance(now, list):
        return len(released) == len(now) and all(map(_same, released, now))
    if isinstance(released, int | float) and isinstance(now, int | float):
        return math.isclose(released, now, rel_tol=ROUNDING, abs_tol=NOISE_AROUND_ZERO)
    return released == now


def assert_none(differences):
    """Fail with every difference, each on its own line."""
    __tracebackhide__ = True
    assert not differences, "\n".join([f"{len(differences)} differences from the release:", *differences])
