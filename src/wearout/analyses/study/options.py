"""The options of `kind: study`."""

from collections.abc import Mapping
from itertools import product
from math import prod
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from wearout.analyses import kind_named
from wearout.analyses.block import ROUND
from wearout.analyses.kind import Kind, Options
from wearout.analyses.study.design import (
    PLAIN,
    Contamination,
    Design,
    Entries,
    Method,
    Samples,
    Schemes,
    Sizes,
    as_list,
)
from wearout.analyses.study.studied import kind_of, studied_options
from wearout.data.options import Labels
from wearout.errors import InputError

MOST_CELLS = 5000


def _every_combination(grid: Any) -> Any:
    if not isinstance(grid, Mapping):
        return grid
    choices = [as_list(values) for values in grid.values()]
    if prod(map(len, choices)) > MOST_CELLS:
        raise ValueError(f"that is over {MOST_CELLS:,} cells. Divide it among several studies.")
    return [dict(zip(grid, values, strict=True)) for values in product(*choices)]


Grid = Annotated[
    tuple[Design, ...],
    Field(max_length=MOST_CELLS),
    BeforeValidator(_every_combination, json_schema_input_type=list[dict[str, Any]] | dict[str, Any]),
    PLAIN,
]


class StudyOptions(Options):
    of: Method = Field(
        {"kind": "life"},
        description="The `kind` to study, with its options: `life`, `growth`, `rate`, `compare`, "
        "`stress_strength` or `components`.",
    )
    truth: Entries = Field(
        {},
        description="`{family, parameters…}` to simulate from. Lists give groups. "
        "Default: the fit to `data`.",
    )
    n: Sizes = Field((), description="The units in a sample. A list gives groups. Default: as in `data`.")
    censoring: Schemes = Field(
        (),
        description="`{failures}`, `{time}`, `{removed}`, `{ages, shares}` or `{inspections}`, and for "
        "`growth` `{lost}`. A list has one for each group. Default: none, or as in `data`.",
    )
    contamination: Contamination = Field(
        {},
        description="`{share, family, parameters…}`: that share of units differs from `truth` in these. "
        "With `fixed: true`, exactly that share of each sample does.",
    )
    labels: Labels = Field((), description="The names of the groups. Default: 1, 2, 3 and so on.")
    samples: Samples = Field(1000, description="Simulated samples in each cell.")
    grid: Grid = Field(
        (),
        description="The cells: a list of overrides, or a mapping of lists for every combination of them.",
    )
    quantities: Labels = Field(
        (),
        description="The quantities and tests to score; the first gives the answer. "
        "Default: all that the truth decides, but for `compare` only the tests.",
    )
    power: float = Field(
        0.8, gt=0, lt=1, description="The chance wanted of finding a difference or showing a requirement."
    )
    precision: Annotated[float, Field(gt=1)] | None = Field(
        None, description="The upper bound over the lower that is wanted, such as 2."
    )
    samples_per_job: Annotated[int, Field(ge=ROUND, le=100_000, multiple_of=ROUND)] | None = Field(
        None, description=f"A multiple of {ROUND}. It changes no result. Default: some seconds' work."
    )

    @model_validator(mode="after")
    def _has_a_sound_method(self) -> Self:
        kind = kind_of(self.of)
        for number, entry in enumerate(self.entries, 1):
            design = self.design.overlaid(entry)
            try:
                if kind_of(design.of) != kind:
                    raise InputError('all cells are of one kind. Name it in the study\'s own "of".')
                studied_options(design)
            except InputError as error:
                raise InputError(f"grid, entry {number}: {error}" if self.grid else str(error)) from None
        return self

    @property
    def studied_kind(self) -> Kind:
        return kind_named(kind_of(self.of))

    @property
    def design(self) -> Design:
        """What the cells have in common."""
        return Design.model_validate(self.model_dump(include=set(Design.model_fields), exclude_unset=True))

    @property
    def entries(self) -> tuple[Design, ...]:
        return self.grid or (Design(),)
