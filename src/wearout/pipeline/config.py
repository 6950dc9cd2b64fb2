"""config.yaml, checked in full before any job starts."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import Field

from wearout.analyses import kind_names
from wearout.analyses.kind import Kind, Options
from wearout.analyses.validation import checked, checked_kind, place
from wearout.data.options import Label, Labels, Section
from wearout.errors import InputError, did_you_mean
from wearout.pipeline.yaml_text import read_yaml

CONFIG_FILE = Path("config.yaml")
GROUPS_PER_SHARD = 2000
# A name becomes a folder in reports/.
NAME_PATTERN = r"\w([\w .+-]{0,58}[\w+-])?"
_TAKEN_NAMES = ("index.html", "summary.json")


class Settings(Section):
    title: Label = Field("Reliability report", description="The heading of the index page.")
    seed: int = Field(1, ge=0, description="Starts the random streams of every analysis.")
    groups_per_shard: int = Field(
        GROUPS_PER_SHARD,
        ge=1,
        description="The most `by` groups that one job takes. It changes no result.",
    )
    analyses: dict[Label, Any] = Field(min_length=1, description="Each analysis, under its name.")


class Subject(Section):
    """The two options that the pipeline reads itself."""

    kind: str = Field(description="The question to ask.")
    data: Labels = Field((), description="A file, a pattern such as `data/*.csv`, or a list of these.")


@dataclass(frozen=True)
class Analysis:
    name: str
    kind: Kind
    data: tuple[str, ...]
    options: Options

    def as_written(self) -> dict[str, Any]:
        options = self.options.model_dump(mode="json", exclude_unset=True)
        return {"kind": self.kind.name, "data": list(self.data), **options}


@dataclass(frozen=True)
class Config:
    settings: Settings
    analyses: tuple[Analysis, ...]

    def as_written(self) -> dict[str, Any]:
        """What `checked_config` turns back into this config. It holds only what JSON can."""
        analyses = {analysis.name: analysis.as_written() for analysis in self.analyses}
        return self.settings.model_dump(mode="json", exclude={"analyses"}) | {"analyses": analyses}


def load_config(files: Sequence[Path] = (), overrides: Mapping[str, Any] | None = None) -> Config:
    """The given files, each laid over the last, or else config.yaml; then the overrides."""
    names = {file: _short_name(file) for file in files or [CONFIG_FILE]}
    given: Any = {}
    for file, name in names.items():
        given = _overlaid(given, read_yaml(file, name) or {})
    return checked_config(_overlaid(given, overrides) if overrides else given, " and ".join(names.values()))


def checked_config(given: Any, source: str) -> Config:
    settings = checked(Settings, given, source)
    analyses, mistakes = [], _name_mistakes(list(settings.analyses), source)
    for name, entry in settings.analyses.items():
        try:
            analyses.append(checked_analysis(name, entry, source, seed=settings.seed))
        except InputError as error:
            mistakes.append(str(error))
    if mistakes:
        raise InputError("\n".join(mistakes))
    return Config(settings, tuple(analyses))


def checked_analysis(name: str, entry: Any, source: str, seed: int = 1) -> Analysis:
    path = ("analyses", name)
    where = place(source, path)
    if not isinstance(entry, Mapping) or "kind" not in entry:
        raise InputError(f'{where}: "kind" is missing. {did_you_mean("", kind_names())}')
    kind = checked_kind(entry["kind"], where)
    own = {option: value for option, value in entry.items() if option in Subject.model_fields}
    rest = {option: value for option, value in entry.items() if option not in own}
    options = checked(kind.options, {"seed": seed} | rest, source, path, also_known=[*Subject.model_fields])
    data = checked(Subject, own, source, path).data
    if not data and kind.needs_data:
        raise InputError(f'{where}: "data" is missing. Name a file, as in "data: data/fans.csv".')
    return Analysis(name, kind, data, options)


def _name_mistakes(names: Sequence[str], source: str) -> list[str]:
    mistakes = []
    # Some file systems ignore case.
    taken = {name: name for name in _TAKEN_NAMES}
    for name in names:
        if not re.fullmatch(NAME_PATTERN, name):
            mistakes.append(
                f'{source}, analyses: "{name}" cannot name a folder. Use up to 60 letters, digits, '
                'spaces and "_.+-", starting with a letter or digit, and put the wording under "title".'
            )
        elif taken.setdefault(name.casefold(), name) != name or name in _TAKEN_NAMES:
            mistakes.append(
                f'{source}, analyses: "{name}" would overwrite reports/{taken[name.casefold()]}. Rename it.'
            )
    return mistakes


def _overlaid(below: Any, above: Any) -> Any:
    if not (isinstance(below, Mapping) and isinstance(above, Mapping)):
        return above
    return {**below, **{name: _overlaid(below.get(name), value) for name, value in above.items()}}


def _short_name(file: Path) -> str:
    return str(file.relative_to(Path.cwd()) if file.is_relative_to(Path.cwd()) else file)
