"""Data goes one way through the program, and one name means one thing."""

import ast
from collections import Counter, defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from itertools import takewhile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "reportgen").rglob("*.py")
}
TREES = {name: ast.parse(path.read_text("utf-8")) for name, path in MODULES.items()}

ARROWS = {
    "formula": set(),
    "model": set(),
    "indicators": {"formula", "model"},
    "workbook": {"formula", "indicators"},
    "calculation": {"formula", "indicators", "model", "workbook"},
    "explanation": {"formula", "indicators", "model", "workbook", "calculation"},
    "report": {"formula", "indicators", "model", "workbook", "calculation", "explanation"},
    "results": {"formula", "indicators", "model", "workbook", "calculation", "explanation"},
    "pipeline": {"workbook", "calculation", "explanation", "report", "results"},
    "folder": {"formula", "indicators", "workbook", "calculation", "report", "results", "pipeline"},
    "cli": {"workbook", "report", "results", "folder"},
    "__main__": {"cli"},
}
"""What each layer may import. The other modules at the top are helpers that any layer may import."""


def imports():
    """Each pair of a module and a module of ours that it imports, as the parts of their names."""
    for name, tree in TREES.items():
        package = name if MODULES[name].name == "__init__.py" else name.rpartition(".")[0]
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom):
                base = resolve_name("." * node.level + (node.module or ""), package)
                for imported in (f"{base}.{each.name}" for each in node.names if base in MODULES):
                    yield name.split("."), (imported if imported in MODULES else base).split(".")


def graphs():
    """For each package, which of its modules and subpackages import which."""
    found = defaultdict(lambda: defaultdict(set))
    for source, target in imports():
        depth = len(list(takewhile(lambda pair: pair[0] == pair[1], zip(source, target, strict=False))))
        if depth < min(len(source), len(target)):
            found[".".join(source[:depth])][source[depth]].add(target[depth])
    return found


GRAPHS = graphs()


@pytest.mark.parametrize("layer", sorted({*GRAPHS["reportgen"], *ARROWS}))
def test_a_layer_imports_only_what_it_may(layer):
    assert GRAPHS["reportgen"][layer] & ARROWS.keys() <= ARROWS.get(layer, set())


@pytest.mark.parametrize("package", sorted(GRAPHS))
def test_nothing_within_a_package_imports_in_a_circle(package):
    assert len(list(TopologicalSorter(GRAPHS[package]).static_order())) >= len(GRAPHS[package])


def test_no_two_classes_have_one_name():
    names = Counter(node.name for tree in TREES.values() for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []
