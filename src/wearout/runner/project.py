"""Where the workflow's files are, and a new project folder made from them."""

from pathlib import Path

import wearout
from wearout.pipeline.files import write_whole

_PACKAGE = Path(wearout.__file__).parent
# A wheel carries the workflow inside the package. In a checkout it stands beside src/.
_ROOT = _PACKAGE / "_workflow" if (_PACKAGE / "_workflow").is_dir() else _PACKAGE.parents[1]

SNAKEFILE = str(_ROOT / "Snakefile")
JOB_SCRIPT = _ROOT / "workflow" / "job.py"
DEFAULT_PROFILE = Path("profiles", "default")
# How `wearout run --as-of` tells the Snakefile which run to reproduce.
AS_OF_VARIABLE = "WEAROUT_AS_OF"

_PROJECT_SNAKEFILE = """\
# The workflow comes with the installed wearout. Your questions go in config.yaml.
from wearout.runner.project import SNAKEFILE


include: SNAKEFILE


workflow.default_target = "all"
"""


def default_profile(folder: Path) -> Path:
    """The project's own, if it has one."""
    own = folder / DEFAULT_PROFILE
    return own.absolute() if own.is_dir() else _ROOT / DEFAULT_PROFILE


def init(folder: Path) -> list[str]:
    """Write the files that the folder lacks, and say what was done. Nothing is overwritten."""
    copied = sorted(_ROOT.glob("profiles/*/*.yaml"))
    if not (folder / "config.yaml").exists():
        copied += [_ROOT / "config.yaml", *sorted(filter(Path.is_file, _ROOT.glob("data/**/*")))]
    files = {folder / "Snakefile": _PROJECT_SNAKEFILE.encode()}
    files |= {folder / file.relative_to(_ROOT): file.read_bytes() for file in copied}
    new = {path: content for path, content in files.items() if not path.exists()}
    write_whole(new)
    return [f"{'Wrote' if path in new else 'Kept your'} {path}" for path in files]
