"""Which sizes the engine may grow."""

from machines.sized import failed, piece, sized
from release.released import RECORD

RELEASED_LATHE = str(RECORD / "designs" / "lathe.pinned.toml")
# The plates that the release gave this lathe: stock of 30 and 20 mm, less 3 mm for machining.
RELEASED_PLATES = [27, 17]


def carriage_plates(lathe):
    return [piece(lathe, member).section.plate for member in ("saddle", "cross-slide")]


def is_stiff_enough(lathe):
    (check,) = lathe.candidate.plan.requirement.checks(lathe)
    return check.passed


def test_a_lathe_that_the_release_pinned_keeps_its_carriage_although_it_is_too_soft():
    lathe = sized(RELEASED_LATHE, {"requirements.stiffness": "18 N/um"})
    assert not is_stiff_enough(lathe)
    assert carriage_plates(lathe) == RELEASED_PLATES


def test_an_unpinned_lathe_grows_its_carriage_for_stiffness():
    soft = sized("lathe", {"requirements.stiffness": "5 N/um"})
    stiff = sized("lathe", {"requirements.stiffness": "18 N/um"})
    assert carriage_plates(soft) == RELEASED_PLATES
    assert is_stiff_enough(stiff)
    assert sum(carriage_plates(stiff)) > sum(RELEASED_PLATES)


def test_growth_does_not_give_up_just_short_of_the_limit():
    """Regression: on its way, this frame comes within 0.1 % of its limit, where no step has much left to gain."""
    keys = {
        "payload.mass": "480 kg",
        "payload.height": "167 mm",
        "axes.x.travel": "1570 mm",
        "axes.x.rapid": "8.55 m/min",
        "axes.x.incline": "90 deg",
        "axes.x.rolling_element": "roller",
    }
    assert failed(sized("linear-axis", keys)) == set()
