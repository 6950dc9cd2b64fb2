"""Running the real commands in a real folder, and counting the jobs that they start."""

import compileall
import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from tests.field import ROOT

STAGES = ("estimate", "goodness", "infer", "diagnose")
RULES = ("ingest", *STAGES, "report")
SNAKEMAKE = (sys.executable, "-m", "snakemake", "--cores", "2")
# Few families and replicates: these tests are about the jobs, not the statistics.
QUICK = {"kind": "life", "families": ["weibull", "lognormal"], "replicates": 19}
# Enough to take the fans' B10 life well below their requirement.
EARLY_FAILURES = "".join(f"{hours},failed\n" for hours in range(20, 320, 10))


def copy_checkout(target: Path) -> Path:
    """What a user would clone, to be changed or built without touching the real one."""
    for name in ("src", "rules", "workflow", "profiles", "data"):
        shutil.copytree(ROOT / name, target / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("Snakefile", "config.yaml", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, target)
    return target


def make_library(target: Path) -> Path:
    """The checkout with one more kind, `dice`, added as any new kind would be."""
    copy_checkout(target)
    shutil.copytree(Path(__file__).with_name("dice"), target / "src" / "wearout", dirs_exist_ok=True)
    compileall.compile_dir(target / "src", quiet=1)
    return target


def invented_fleet(parts: int, rows_each: int = 12) -> str:
    rng = np.random.default_rng(1)
    life = 1000 * rng.weibull(2, parts * rows_each).round(3) + 1
    labels = np.repeat([f"P{number}" for number in range(parts)], rows_each)
    status = np.where(life < 1100, "failed", "suspended")
    return pd.DataFrame({"part": labels, "time": life.clip(max=1100), "status": status}).to_csv(index=False)


def once_each(analysis: str, *rules: str) -> Counter:
    return Counter((analysis, rule) for rule in rules)


@dataclass(frozen=True)
class Finished:
    status: int
    # Both streams, as a terminal shows them.
    terminal: str

    @property
    def jobs(self) -> Counter:
        """By analysis and rule, as Snakemake announced them."""
        return Counter(re.findall(r"^\s+output: results/(\w+)/(\w+)/", self.terminal, re.M))


@dataclass
class Project:
    folder: Path
    library: Path

    def __truediv__(self, name: str) -> Path:
        return self.folder / name

    @property
    def environment(self) -> dict[str, str]:
        return os.environ | {"PYTHONPATH": str(self.library / "src")}

    def start(self, *command: str) -> subprocess.Popen:
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(
            command, cwd=self.folder, env=self.environment, start_new_session=True, **streams
        )

    def run(self, *command: str, succeeds: bool = True) -> Finished:
        process = self.start(*command)
        terminal, _ = process.communicate(timeout=600)
        assert (process.returncode == 0) == succeeds, terminal
        return Finished(process.returncode, terminal)

    def snakemake(self, *flags: str, succeeds: bool = True) -> Finished:
        return self.run(*SNAKEMAKE, *flags, succeeds=succeeds)

    def snakemake_with_hook(self, source: str, succeeds: bool = True) -> Finished:
        """Every Python process of the run executes `source` as it starts."""
        hooks = self.folder.with_name("hooks")
        hooks.mkdir()
        (hooks / "sitecustomize.py").write_text(source)
        search_path = f"PYTHONPATH={hooks}:{self.environment['PYTHONPATH']}"
        return self.run("env", search_path, *SNAKEMAKE, succeeds=succeeds)

    def wearout(self, *arguments: str, succeeds: bool = True) -> Finished:
        return self.run(sys.executable, "-m", "wearout", *arguments, succeeds=succeeds)

    def configure(self, **config: object) -> None:
        (self / "config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))

    def set_options(self, analysis: str, **options: object) -> None:
        config = yaml.safe_load((self / "config.yaml").read_text())
        config["analyses"].setdefault(analysis, {}).update(options)
        self.configure(**config)

    def append(self, name: str, text: str) -> None:
        with (self / name).open("a") as file:
            file.write(text)

    def copy(self, folder: Path) -> "Project":
        shutil.copytree(self.folder, folder)
        return Project(folder, self.library)

    def summary(self) -> dict:
        return json.loads((self / "reports/summary.json").read_text())["analyses"]

    def results(self, analysis: str) -> bytes:
        return (self / f"reports/{analysis}/results.csv").read_bytes()

    def files(self, *folders: str) -> dict[str, bytes]:
        paths = (path for folder in folders for path in (self / folder).rglob("*") if path.is_file())
        return {str(path.relative_to(self.folder)): path.read_bytes() for path in paths}
