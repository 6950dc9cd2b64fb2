import ast
from functools import cache
from importlib.util import find_spec, resolve_name
from pathlib import Path

import pytest

from wearout.analyses import kind_named, kind_names
from wearout.pipeline import code

LIBRARY = set(code.modules_in("wearout"))
JOB_MODULES = [
    module
    for kind in map(kind_named, kind_names())
    for module in (kind.reader, *(stage.module for stage in kind.stages.values()))
]


@pytest.mark.parametrize("module", JOB_MODULES)
def test_a_key_covers_every_import_that_python_parses(module):
    used = code.modules_used_by([module])
    for name in used - {"wearout"}:
        assert imported_by(name) <= used, name


@cache
def imported_by(module):
    imported = set()
    for node in ast.walk(ast.parse(Path(find_spec(module).origin).read_bytes())):
        if isinstance(node, ast.Import):
            imported |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), find_spec(module).parent)
            members = {f"{origin}.{alias.name}" for alias in node.names}
            imported |= {name if name in LIBRARY else origin for name in members}
    return imported & LIBRARY


@pytest.mark.parametrize("module", JOB_MODULES)
def test_no_module_is_loaded_by_name_without_the_key_knowing(module):
    loaders = {
        name
        for name in code.modules_used_by([module])
        if "import_module(" in Path(find_spec(name).origin).read_text()
    }
    # The last two load the kind's own modules, with which each key starts.
    assert loaders <= {"wearout", "wearout.distributions", "wearout.analyses", "wearout.analyses.kind"}


@pytest.mark.parametrize("module", JOB_MODULES)
def test_no_number_depends_on_the_report(module):
    used = code.modules_used_by([module, "wearout.pipeline.stages", "wearout.pipeline.ingest"])
    assert not [name for name in used if name.startswith(("wearout.report", "wearout.runner"))]


def test_another_version_of_a_dependency_is_another_key(monkeypatch):
    before = code.code_key(["wearout.results"])
    installed = code._installed
    monkeypatch.setattr(code, "_installed", lambda name: "99" if name == "scipy" else installed(name))
    assert code.code_key(["wearout.results"]) != before


def test_reading_a_file_depends_on_no_kinds_statistics():
    stages = {stage.module for kind in map(kind_named, kind_names()) for stage in kind.stages.values()}
    used = code.modules_used_by(["wearout.pipeline.ingest", "wearout.pipeline.stages"])
    assert not used & {*stages, "wearout.distributions.families.weibull"}


def test_a_study_depends_on_the_stages_and_families_that_it_runs():
    used = code.modules_used_by(stage.module for stage in kind_named("study").stages.values())
    assert {"wearout.analyses.rate.infer", "wearout.distributions.families.gamma"} <= used
