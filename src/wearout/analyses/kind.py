"""What a kind of analysis tells the pipeline. Imported on every run, so it needs only pydantic."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from pydantic import Field

from wearout.data.options import Label, ReadOptions
from wearout.data.units import contradict
from wearout.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from wearout.analyses.block import Block
    from wearout.data.dataset import Dataset, Files, Source
    from wearout.results import Tables

STAGES = ("estimate", "goodness", "infer", "diagnose", "study")


class Options(ReadOptions):
    """What every kind takes, besides `kind` and `data`."""

    title: Label | None = Field(None, description="The page's heading.")
    unit: Label | None = Field(
        None, description="The unit that the data's times are in. It converts nothing."
    )
    confidence: float = Field(
        0.95,
        ge=0.5,
        le=0.9999,
        description="The level of two-sided intervals, and of the one-sided bounds that judge a requirement.",
    )
    replicates: int = Field(
        1999, ge=19, le=1_000_000, description="Simulated samples for each simulated result."
    )
    seed: int = Field(1, ge=0, description="Starts the random streams. The top-level `seed` is the default.")

    def slice(self, names: Sequence[str]) -> dict[str, Any]:
        """The named options or properties alone: all that a stage may see."""
        return {name: getattr(self, name) for name in names}


@dataclass(frozen=True)
class Stage:
    """One cached step. Its module's `run(records, options, earlier)` treats each group on its own."""

    module: str
    # It sees only these options, so its cache key cannot miss one.
    reads: tuple[str, ...]
    # The earlier stages whose tables it is given.
    needs: tuple[str, ...] = ()

    def run(self, records: pd.DataFrame, options: Options, earlier: Tables) -> Tables:
        return import_module(self.module).run(records, SimpleNamespace(**options.slice(self.reads)), earlier)


@dataclass(frozen=True)
class Version:
    """One version of the data, and what a run made of it."""

    records: pd.DataFrame
    options: Options
    results: pd.DataFrame


@dataclass(frozen=True)
class Kind:
    name: str
    options: type[Options]
    # A module with `read(data, options)`, which sees only the `read_options`, and `recognises(source)`.
    reader: str
    # In the order of STAGES. A kind leaves out those it has no use for.
    stages: Mapping[str, Stage]
    # If not, `data` may be left out, and the stages then get records with no rows.
    needs_data: bool = True
    # A module whose `check(records, options)` refuses, by file and row, data that these options cannot use.
    checker: str | None = None
    # The part of `options` that the reader sees, and that its cache key holds.
    read_options: type[ReadOptions] = ReadOptions
    # A module whose `follow_up(earlier, later)` takes two Versions, and gives results rows as the first
    # predicted them and as they turned out. The kind's report package then has a module `follow_up` too.
    follower: str | None = None
    # For a kind that simulates: a module with `blocks(dataset, options)`, which take the place of the
    # shards, and `conclude(outputs, dataset, options)`, which joins their tables.
    planner: str | None = None
    # For a kind whose options name another kind: that one, whose reader then takes the place of `reader`.
    borrows: Callable[[Any], Kind] | None = None

    def reading(self, options: ReadOptions) -> Kind:
        return self.borrows(options) if self.borrows else self

    def read(self, data: Files, options: ReadOptions, install_base: Files = ()) -> Dataset:
        """`install_base` holds the files that `options.install_base` names."""
        kind = self.reading(options)
        seen = kind.read_options.model_construct(
            **{name: value for name, value in options if name in kind.read_options.model_fields}
        )
        read = import_module(kind.reader).read
        return read(data, seen, install_base) if options.install_base else read(data, seen)

    def check(self, dataset: Dataset | None, options: Options) -> None:
        """Neither the reader, which sees few options, nor a stage, which sees no row numbers, can do this."""
        if dataset and options.unit:
            _check_unit(options.unit, dataset)
        if self.checker and dataset:
            import_module(self.checker).check(dataset.records, options)

    def blocks(self, dataset: Dataset | None, options: Options) -> list[Block]:
        return import_module(self.planner).blocks(dataset, options) if self.planner else []

    def conclude(self, outputs: Iterable[Tables], dataset: Dataset | None, options: Options) -> Tables:
        """The analysis's tables, from those of each stage and each shard in turn."""
        from wearout.results import combine

        if self.planner:
            return import_module(self.planner).conclude(outputs, dataset, options)
        return combine(outputs)

    def recognises(self, source: Source) -> bool:
        """Whether the file's headers are those of this kind's input shape."""
        return import_module(self.reader).recognises(source)

    def headline(self, results: pd.DataFrame, options: Options) -> pd.DataFrame:
        """The rows that the page leads with and the history follows. A group's first row is its answer."""
        return import_module(f"wearout.analyses.{self.name}.headline").headline(results, options)


def _check_unit(unit: str, dataset: Dataset) -> None:
    found = dataset.reading.unit or ""
    # In totals, "hours" is the column's name whatever the unit.
    if contradict(unit, found) and not (found == "hours" and found in dataset.records):
        raise InputError(
            f"{dataset.records['file'].iloc[0]}: its headers or dates give times in {found}, but `unit` says "
            f'"{unit}", and converts nothing. Write `unit: {found}` and state all ages in {found}, '
            "or correct the header."
        )
