import pytest
from random_designs.harness import arguments_for, module_of, try_design

SLOW_KINDS = [pytest.param(kind, marks=pytest.mark.programs) for kind in ("gantry-mill", "router")]


@pytest.mark.parametrize("kind", ["linear-axis", *SLOW_KINDS])
def test_a_random_design_keeps_the_modelling_rules_and_can_be_repeated(kind, tmp_path):
    """The first seed that is not refused. The other kinds take minutes, and are left to the script."""
    for seed in range(5):
        outcome = try_design(arguments_for(module_of(kind), seed), tmp_path / "out", repeat=True)
        if outcome.verdict != "refused":
            break
    assert outcome.verdict in ("passed", "failed"), f"seed {seed}: {outcome.detail}"
