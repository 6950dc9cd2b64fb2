"""The package as users get it. Only wearout itself is installed, so that no index is needed."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from itertools import islice

import pytest
import yaml

from tests.workflow.harness import copy_checkout


def call(*command, cwd=None):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def built_wheel(checkout):
    # By way of the source distribution, which must therefore be complete too.
    call(sys.executable, "-m", "build", "--no-isolation", cwd=checkout)
    return next(checkout.glob("dist/*.whl"))


def git_url(checkout):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    author = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for arguments in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "--message", "Test"]):
        call("git", *arguments, cwd=checkout)
    return f"git+{checkout.as_uri()}"


# The worked example grows with every kind, so it is run whole only once.
@pytest.mark.parametrize(("source", "most_analyses"), [(built_wheel, None), (git_url, 1)])
def test_init_and_snakemake_work_in_folders_with_spaces(source, most_analyses, tmp_path):
    environment, folder = tmp_path / "my environment", tmp_path / "my fleet"
    venv.create(environment)
    packages = next(environment.glob("lib/python*/site-packages"))
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    python = environment / "bin" / "python"
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed")
    call(python, "-m", "pip", "install", *offline, source(copy_checkout(tmp_path / "checkout")))
    assert call(python, "-c", "import wearout; print(wearout.__file__)", cwd=tmp_path).startswith(
        str(packages)
    )

    call(environment / "bin" / "wearout", "init", folder)
    asked = yaml.safe_load((folder / "config.yaml").read_text())["analyses"]
    if most_analyses:
        asked = dict(islice(asked.items(), most_analyses))
        (folder / "config.yaml").write_text(yaml.safe_dump({"analyses": asked}))
    call(python, "-m", "snakemake", "--cores", "2", cwd=folder)
    summary = json.loads((folder / "reports/summary.json").read_text())["analyses"]
    assert {name: entry["status"] for name, entry in summary.items()} == dict.fromkeys(asked, "ok")
    assert (folder / "profiles/slurm/config.yaml").exists()
