"""A kind of machine with a plan is a description. `lint-imports` holds the other rules, from pyproject.toml."""

import grimp
import pytest

SOLVERS = ("machinegen.engine", "machinegen.structure.beams")


@pytest.fixture
def graph():
    return grimp.build_graph("machinegen", cache_dir=None)


def solvers_imported_by_plans(graph):
    """Return each direct import of the engine or the beam model from a folder that has a plan.py."""
    kinds = [kind for kind in graph.find_children("machinegen.machines") if f"{kind}.plan" in graph.modules]
    return [
        (module, imported)
        for kind in kinds
        for module in {kind, *graph.find_descendants(kind)}
        for imported in graph.find_modules_directly_imported_by(module)
        if imported.startswith(SOLVERS)
    ]


def test_no_plan_imports_the_engine_or_the_beam_model(graph):
    assert solvers_imported_by_plans(graph) == []


@pytest.mark.parametrize("solver", ["machinegen.engine.loads", "machinegen.structure.beams.model"])
def test_such_an_import_is_found(graph, solver):
    graph.add_import(importer="machinegen.machines.lathe.layout", imported=solver)
    assert solvers_imported_by_plans(graph) == [("machinegen.machines.lathe.layout", solver)]
