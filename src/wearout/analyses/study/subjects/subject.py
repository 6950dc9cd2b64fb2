"""What a study needs to know of the kind that it studies."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, ClassVar, NamedTuple, TypeVar

import pandas as pd

from wearout.analyses import kind_named
from wearout.analyses.study.design import Design
from wearout.analyses.study.drawing import Chance
from wearout.analyses.study.groups import Group, groups_of
from wearout.analyses.study.studied import studied_options
from wearout.errors import InputError, did_you_mean
from wearout.results import Tables, combine

Truth = TypeVar("Truth")
# What a test's rejection rate measures. A truth that differs among the samples makes it neither.
SIZE, POWER, MIXED = "size", "power", "mixed"


class Key(NamedTuple):
    """A row of one sample's results. `part` is the system, group or pair that it is about, if any."""

    part: str
    model: str
    estimator: str
    quantity: str
    at: float
    method: str


@dataclass(frozen=True)
class Drawn:
    records: pd.DataFrame
    # What the records do not show, but the truth of a sample depends on.
    hidden: Any = None


class Subject(ABC):
    """One cell's method and design."""

    kind: ClassVar[str]
    default_family: ClassVar[str] = "weibull"
    # If not, each group is a cell of its own.
    takes_groups: ClassVar[bool] = True
    # The tests of the goodness stage, which is run only for their sake.
    checks: ClassVar[tuple[str, ...]] = ()
    # What `n` counts.
    noun = "unit"

    def __init__(self, options: Any, groups: Sequence[Group], asked: Sequence[str]) -> None:
        if set(asked) & set(self.checks):
            options = options.model_copy(update={"goodness_tests": True})
        self.options, self.groups, self.asked = options, groups, asked
        self.prepare()
        known = list(dict.fromkeys([*self.scorable(), *self.checks]))
        for name in asked:
            if name not in known:
                raise InputError(f'quantities: this study cannot score "{name}". {did_you_mean(name, known)}')

    @classmethod
    def settled(cls, design: Design) -> tuple[Any, list[Group]]:
        """The studied kind's options and the groups."""
        return studied_options(design), groups_of(design, family=cls.default_family)

    @classmethod
    def keeps_size(cls, copied: Design, design: Design) -> bool:
        """Whether the data's `n` serves under this design's censoring. `removed` implies its own."""
        return not any(scheme.removed for scheme in design.censoring)

    @classmethod
    @abstractmethod
    def fitted(cls, records: pd.DataFrame, given: Design) -> dict[str, Any]:
        """The truth and design of one group of the user's data, where they are not `given`."""

    @abstractmethod
    def prepare(self) -> None:
        """Build the truths, and refuse a design that cannot be simulated."""

    @abstractmethod
    def scorable(self) -> list[str]:
        """The quantities and tests that this truth decides, with the answer first."""

    @abstractmethod
    def draw(self, chance: Chance) -> Drawn: ...

    @abstractmethod
    def true_value(self, key: Key, drawn: Drawn) -> Any:
        """One for all samples, or one for each. None if the row estimates nothing that the truth has."""

    @abstractmethod
    def hypothesis(self, key: Key) -> str:
        """SIZE, POWER or MIXED for a test, and otherwise ""."""

    @abstractmethod
    def seconds(self) -> float:
        """A rough cost of one sample."""

    def is_met(self, key: Key, drawn: Drawn) -> Any:
        """Whether the requirement that a row judges is in truth met. None if the truth does not say."""
        return None

    def preferred(self) -> list[Any]:
        """The models, estimators, methods and values of `at` that come first, in order."""
        return []

    def scored(self) -> list[str]:
        checks = self.checks if self.options.goodness_tests else ()
        chosen = self.asked or [*self.scorable(), *checks]
        return list(
            dict.fromkeys([*chosen, *["requirement"] * bool(getattr(self.options, "requirement", 0))])
        )

    def analyse(self, records: pd.DataFrame) -> pd.DataFrame:
        """The kind's own stages, with each sample as a group."""
        done: dict[str, Tables] = {}
        for name, stage in kind_named(self.kind).stages.items():
            if name in ("estimate", "infer") or (name == "goodness" and self.options.goodness_tests):
                done[name] = stage.run(records, self.options, combine(done[need] for need in stage.needs))
        return pd.concat([tables["results"] for tables in done.values()], ignore_index=True)

    @property
    def rows_per_sample(self) -> int:
        return sum(group.n for group in self.groups)

    @property
    def recipe(self) -> str:
        """All that the scores depend on."""
        of = self.options.model_dump(mode="json", exclude_defaults=True, exclude={"title", "unit"})
        groups = [asdict(group) for group in self.groups]
        return json.dumps(
            {"kind": self.kind, "of": of, "groups": groups, "asked": self.asked}, sort_keys=True
        )

    def truths(self, build: Callable[[Mapping[str, Any]], Truth]) -> list[tuple[Truth, Truth | None]]:
        """Each group's truth, and that of its outliers if it has any."""

        def built(entries: Mapping[str, Any], option: str) -> Truth:
            try:
                return build(entries)
            except InputError as error:
                raise InputError(f"{option}: {error}") from None

        return [
            (built(group.truth, "truth"), built(group.outliers, "contamination") if group.share else None)
            for group in self.groups
        ]


def size_if(null_holds: Any) -> str:
    return SIZE if null_holds else POWER
