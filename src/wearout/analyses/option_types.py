"""Types of option that several kinds take. Imported on every run, so it needs only pydantic."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field

from wearout.data.options import ONE_OR_MORE
from wearout.distributions import FAMILY_NAMES
from wearout.distributions.coefficients import checked_coefficients
from wearout.errors import did_you_mean


def distinct(values: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(dict.fromkeys(values))


def family_among(names: tuple[str, ...]) -> AfterValidator:
    def known_family(name: str) -> str:
        if name not in names:
            raise ValueError(f'unknown family "{name}". {did_you_mean(name, names)}')
        return name

    return AfterValidator(known_family)


DISTINCT = AfterValidator(distinct)
FamilyName = Annotated[str, family_among(FAMILY_NAMES), Field(json_schema_extra={"enum": [*FAMILY_NAMES]})]
Positive = Annotated[float, Field(gt=0)]
Fraction = Annotated[float, Field(gt=0, lt=1)]
Percent = Annotated[float, Field(gt=0, lt=100)]
Age = Positive
Tuning = Annotated[float, Field(ge=0, le=1)]
Coefficients = Annotated[tuple[float, ...], ONE_OR_MORE, AfterValidator(checked_coefficients)]
