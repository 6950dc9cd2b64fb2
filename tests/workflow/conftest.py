import pytest

from tests.workflow.harness import EARLY_FAILURES, QUICK, Project, make_library

collect_ignore = ["dice"]


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    return make_library(tmp_path_factory.mktemp("library"))


@pytest.fixture
def new_project(tmp_path, library):
    project = Project(tmp_path / "new project", library)
    project.folder.mkdir()
    project.wearout("init")
    return project


@pytest.fixture(scope="session")
def first_run(tmp_path_factory, library):
    """A project of two analyses that has run once, and that run. Not to be changed."""
    project = Project(tmp_path_factory.mktemp("first"), library)
    project.wearout("init")
    fans = {**QUICK, "data": "data/genfan.csv", "requirement": {"b_life": 10, "at_least": 1000}}
    project.configure(analyses={"fans": fans, "bearings": {**QUICK, "data": "data/ball_bearings.csv"}})
    return project, project.snakemake()


@pytest.fixture
def project(first_run, tmp_path):
    """A copy of that project."""
    return first_run[0].copy(tmp_path / "a project")


@pytest.fixture(scope="session")
def second_month(first_run, tmp_path_factory):
    """That project after thirty more fans have failed, and a second run. Not to be changed."""
    project = first_run[0].copy(tmp_path_factory.mktemp("second") / "project")
    project.append("data/genfan.csv", EARLY_FAILURES)
    return project, project.snakemake()
