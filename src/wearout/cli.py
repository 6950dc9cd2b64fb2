"""The `wearout` command. Each subcommand imports only what it uses."""

import os
import shlex
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from wearout import __version__
from wearout.runner import project
from wearout.runner.terminal import plain_errors, say


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    given, unknown = parser.parse_known_args(arguments)
    given.snakemake_flags = unknown
    if unknown and given.command is not _run:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    with plain_errors():
        say(given.command(given))
    return 0


def _parser() -> ArgumentParser:
    parser = ArgumentParser(prog="wearout", description="From failure records to a reliability report.")
    parser.add_argument("--version", action="version", version=f"wearout {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    parsers = {}
    for command in (_init, _check, _run, _report, _history, _diff, _clean):
        name, purpose = command.__name__.removeprefix("_"), command.__doc__
        parsers[name] = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        parsers[name].set_defaults(command=command)
    parsers["init"].add_argument("folder", nargs="?", default=Path(), type=Path, metavar="DIR")
    parsers["run"].add_argument("--as-of", metavar="RUN", help="reproduce this run from the history")
    parsers["report"].add_argument("file", metavar="FILE")
    parsers["check"].add_argument("files", nargs="*", metavar="FILE", help="check these, not the config's")
    parsers["check"].add_argument("--configfile", type=Path, default=Path("config.yaml"), metavar="FILE")
    for name in ("report", "check"):
        parsers[name].add_argument("--kind", help="the kind of analysis, where the columns do not show it")
    parsers["diff"].add_argument("runs", nargs="*", metavar="RUN")
    parsers["clean"].add_argument(
        "--all", action="store_true", help="also remove what the next run would use"
    )
    return parser


def _init(given: Namespace) -> list[str]:
    """Start a project: a Snakefile, a config, profiles and sample data."""
    move = "" if given.folder == Path() else f"cd {shlex.quote(str(given.folder))} && "
    return [*project.init(given.folder), f"Next: {move}snakemake --cores 2"]


def _check(given: Namespace) -> list[str]:
    """Show how each file is read, and all its problems, without analysing."""
    from wearout.runner.checking import check_config, check_file, check_lines

    results = [check_file(file, given.kind) for file in given.files] or check_config(given.configfile)
    if any(checked.problems for checked in results):
        say(check_lines(results))
        raise SystemExit(1)
    return check_lines(results)


def _run(given: Namespace) -> list[str]:
    """Answer the questions in config.yaml. Other flags go to Snakemake."""
    environment = os.environ | ({} if given.as_of is None else {project.AS_OF_VARIABLE: given.as_of})
    # Of two equal flags Snakemake takes the later, so the user's own prevail.
    ours = ["--snakefile", project.SNAKEFILE, "--workflow-profile", str(project.default_profile(Path()))]
    # -P keeps the project's own folders, such as data/, from being taken for Python packages.
    command = [sys.executable, "-P", "-m", "snakemake", *ours, *given.snakemake_flags]
    os.execve(sys.executable, command, environment)


def _report(given: Namespace) -> list[str]:
    """Report on one file, with no config."""
    from wearout.pipeline.lock import hold_folder
    from wearout.runner.publishing import closing_lines
    from wearout.runner.single_file import report_file

    hold_folder()
    return closing_lines([report_file(given.file, given.kind)])


def _history(given: Namespace) -> list[str]:
    """List the recorded runs."""
    from wearout.runner.review import list_runs

    return list_runs()


def _diff(given: Namespace) -> list[str]:
    """Compare two runs: by default, the latest two."""
    from wearout.runner.review import diff_runs

    return diff_runs(given.runs)


def _clean(given: Namespace) -> list[str]:
    """Remove the cached files that today's config and data do not use. The history stays."""
    from wearout.pipeline.cache import prune
    from wearout.pipeline.config import load_config
    from wearout.pipeline.lock import hold_folder
    from wearout.pipeline.plan import plan_for

    hold_folder()
    files, size = prune(keep=() if given.all else plan_for(load_config()).tasks)
    return [f"Removed {files:,} cached {'file' if files == 1 else 'files'} ({size / 1e6:,.1f} MB)."]
