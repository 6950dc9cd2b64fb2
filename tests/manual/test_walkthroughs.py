"""The tutorial and the page on extending, followed as printed."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from tests.manual.pages import EXTENDING, TUTORIAL, Block
from tests.workflow.harness import copy_checkout

# `make test-slurm` runs this command on a real Slurm.
ON_SLURM = "snakemake --profile profiles/slurm"


class Reader:
    """Writes each file that a page shows, types each command, and expects the output under it."""

    def __init__(self, folder: Path, **environment: str):
        self.folder = folder
        search_path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        self.environment = os.environ | {"PATH": search_path} | environment

    def follow(self, block: Block) -> None:
        if block.path:
            file = self.folder / block.path
            file.parent.mkdir(exist_ok=True)
            with file.open("a" if block.appended else "w", encoding="utf-8") as stream:
                stream.write(block.text)
        elif block.language == "python":
            self.run(sys.executable, "-c", block.text)
        else:
            assert block.language == "console"
            for entry in re.split(r"^\$ ", block.text, flags=re.M)[1:]:
                self.type(*entry.splitlines())

    def type(self, command: str, *expected: str) -> None:
        words = shlex.split(command)
        if words[0] == "cd":
            self.folder /= words[1]
        elif command != ON_SLURM:
            terminal = self.run(*words)
            for line in expected:
                pattern = ".*".join(re.escape(piece.strip()) for piece in line.split("…"))
                assert re.search(rf"^\s*{pattern}$", terminal, re.M), f"{line}\n\nis not in\n\n{terminal}"

    def run(self, *words: str) -> str:
        done = subprocess.run(words, cwd=self.folder, env=self.environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + done.stderr


def test_the_tutorial_gives_the_output_that_it_shows(tmp_path):
    reader = Reader(tmp_path)
    for block in TUTORIAL.blocks():
        reader.follow(block)
    assert len(list(reader.folder.glob("history/runs/*.json"))) == 3


def test_the_new_family_and_the_new_kind_work_as_printed(tmp_path):
    reader = Reader(copy_checkout(tmp_path), PYTHONPATH=str(tmp_path / "src"))
    for block in EXTENDING.blocks():
        reader.follow(block)
    assert "<td" in (tmp_path / "reports/presses/index.html").read_text(encoding="utf-8")
