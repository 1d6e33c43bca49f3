"""Each layer imports only from those above it."""

import ast
from pathlib import Path

import pytest

from xlframe.methods.catalogue import METHODS

PACKAGE = Path(__file__).parents[1] / "xlframe"
LAYERS = ["model", "mechanics", "codes", "methods", "checks", "tables", "functions", "programs"]
LAYERS += ["xlsx", "recalc", "files", "calcsheet", "templates", "reports", "jobs", "sheets"]
LAYERS += ["udfs", "hosts", "cli", "__main__"]
LIBRARY = LAYERS[:5]
MODULES = sorted(path.relative_to(PACKAGE) for path in PACKAGE.rglob("*.py"))


def imports(module):
    for node in ast.walk(ast.parse((PACKAGE / module).read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{module} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def layer_of(module):
    return module.parts[0].removesuffix(".py")


@pytest.mark.parametrize("module", MODULES, ids=str)
def test_module_imports_no_later_layer(module):
    layer = layer_of(module)
    allowed = LIBRARY if layer == "__init__" else LAYERS[: LAYERS.index(layer) + 1]
    used = {name.split(".")[1] for name in imports(module) if name.startswith("xlframe.")}
    assert used <= set(allowed)


@pytest.mark.parametrize(
    ("library", "layers"),
    [("openpyxl", {"calcsheet"}), ("xlwings", {"udfs", "hosts"}), ("typer", {"cli"})],
)
def test_outside_library_stays_in_its_layer(library, layers):
    users = {layer_of(m) for m in MODULES if any(n.split(".")[0] == library for n in imports(m))}
    assert users <= layers


def test_no_hand_method_calls_the_stiffness_solver():
    methods = [module for module in MODULES if layer_of(module) == "methods"]
    callers = {m.as_posix() for m in methods if any(".stiffness" in name for name in imports(m))}
    by_hand = {f"methods/{each.module}" for each in METHODS.values() if each.by_hand}
    by_hand |= {
        f"methods/{name}"
        for name in ("analogy", "subframe", "storeys", "portal", "cantilever", "distribution")
    }
    assert not [caller for caller in callers if caller.startswith(tuple(by_hand))]


@pytest.mark.parametrize(
    "name", ["beam_theory", "typed_loads", "frame_answer", "second_order_answer", "subframe_answer"]
)
def test_the_checks_own_solution_uses_nothing_that_it_checks(name):
    used = {".".join(each.split(".")[:3]) for each in imports(Path("checks", f"{name}.py"))}
    assert not [each for each in used if each.startswith(("xlframe.mechanics", "xlframe.methods"))]
    assert "xlframe.model.loads" not in used
