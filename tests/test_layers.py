"""The packages form layers, and each imports only from those before it."""

import ast
from pathlib import Path

import pytest

import wearout

SOURCE = Path(wearout.__file__).parent
LAYERS = (
    *("numerics", "distributions", "data", "estimation", "goodness", "inference", "diagnostics"),
    *("analyses", "pipeline", "report", "runner"),
)


def imported_layers(file: Path) -> set[str]:
    names = []
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.ImportFrom | ast.Import):
            origin = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names += [origin + alias.name for alias in node.names]
    return {name.split(".")[1] for name in names if name.startswith("wearout.")}


def test_every_package_is_a_layer():
    assert {file.parent.name for file in SOURCE.glob("*/__init__.py")} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_no_module_imports_from_a_later_layer(layer):
    later = {*LAYERS[LAYERS.index(layer) + 1 :], "api", "cli"}
    assert [file for file in (SOURCE / layer).rglob("*.py") if imported_layers(file) & later] == []
