"""Checking options, and saying what is wrong with them in the user's words."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from wearout.analyses import kind_named, kind_names
from wearout.analyses.kind import Kind
from wearout.errors import InputError, did_you_mean

Model = TypeVar("Model", bound=BaseModel)

_NOT_A_MAPPING = ("dict_type", "model_type", "model_attributes_type")


def checked_kind(name: object, where: str) -> Kind:
    if not isinstance(name, str) or name not in kind_names():
        raise InputError(f'{where}: unknown kind "{name}". {did_you_mean(name, kind_names())}')
    return kind_named(name)


def checked(
    model: type[Model], given: Any, source: str, path: Sequence[str] = (), also_known: Sequence[str] = ()
) -> Model:
    """`given` as a `model`, or an InputError with a line for each mistake.

    Messages start with `source` and `path`, and may suggest the names in `also_known`.
    """
    if isinstance(given, Mapping):
        # An option that is left empty, or is None in Python, takes its default.
        given = {
            name: value
            for name, value in given.items()
            if value is not None or name not in model.model_fields
        }
    try:
        return model.model_validate(given)
    except ValidationError as failure:
        errors = failure.errors(include_url=False)
    lines = []
    for error in errors:
        if error["type"] == "too_short" and error["input"]:
            continue  # The list is short only because its entries were refused, which has been said.
        names, problem = _explained(error, model, also_known)
        lines.append(f"{place(source, [*path, *names])}: {problem}")
    raise InputError("\n".join(dict.fromkeys(lines)))


def place(source: str, path: Sequence[str]) -> str:
    return f"{source}, {'.'.join(path)}" if path else source


def _explained(
    error: ErrorDetails, model: type[BaseModel], also_known: Sequence[str]
) -> tuple[list[str], str]:
    """The names that lead to the mistake, and a sentence about it."""
    names = [name for name in error["loc"] if isinstance(name, str) and "[" not in name]
    given, context = error["input"], error.get("ctx", {})
    match error["type"]:
        case "extra_forbidden" | "invalid_key":
            *outer, name = map(str, error["loc"])
            outer = [step for step in outer if step in names]
            known = [*_option_names(model, outer), *(() if outer else also_known)]
            return outer, f'unknown option "{name}". {did_you_mean(name, known)}'
        case "missing":
            return names[:-1], f'"{names[-1]}" is missing.'
        case "value_error":
            return names, str(context["error"])
        case "literal_error":
            choices = context["expected"].replace(" or ", ", ").replace("'", "").split(", ")
            return names, f'unknown value "{given}". {did_you_mean(given, choices)}'
        case "too_short":
            return names, "give at least one."
        case kind if kind in _NOT_A_MAPPING:
            return names, f'{_shown(given)} should be a set of "name: value" entries.'
    wanted = error["msg"].partition(", ")[0].removeprefix("Input ").replace("a valid ", "a ")
    wanted = wanted.replace("a integer", "a whole number").replace("a boolean", "true or false")
    return names, f"{_shown(given)} {wanted.replace('a string', 'text')}."


def _shown(value: Any) -> str:
    if value is None:
        return "this is empty, and"
    return "this" if isinstance(value, Mapping | list | tuple) else f'"{value}"'


def _option_names(model: type[BaseModel], path: Sequence[str]) -> list[str]:
    for name in path:
        if name in model.model_fields:
            model = next(_models_in(model.model_fields[name].annotation), model)
    return list(model.model_fields)


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
