"""The options with which a study runs the kind that it studies."""

from collections.abc import Mapping
from typing import Any

from wearout.analyses import kind_named
from wearout.analyses.kind import Options
from wearout.analyses.study.design import Design, as_list
from wearout.analyses.validation import checked
from wearout.distributions import FAMILY_NAMES, family_named
from wearout.errors import InputError, did_you_mean

# Spelt out for the cache keys, which read it from this source.
LOADED_BY_NAME = (
    "wearout.analyses.life",
    "wearout.analyses.growth",
    "wearout.analyses.rate",
    "wearout.analyses.compare",
    "wearout.analyses.stress_strength",
    "wearout.analyses.components",
)
STUDIED_KINDS = tuple(package.rpartition(".")[2] for package in LOADED_BY_NAME)


def kind_of(of: Mapping[str, Any]) -> str:
    name = of.get("kind", "life")
    if name not in STUDIED_KINDS:
        raise InputError(f'a study cannot be of "{name}". {did_you_mean(name, STUDIED_KINDS)}')
    return name


def studied_options(design: Design) -> Any:
    """`of`, completed from the truth and the design, as it would be checked for a fleet of samples."""
    name, given = kind_of(design.of), {key: value for key, value in design.of.items() if key != "kind"}
    for option in given.keys() & {"data", *kind_named(name).read_options.model_fields}:
        beside = ', or put it beside "of"' if option in Options.model_fields or option == "data" else ""
        raise InputError(f'of: "{option}" says what to read. Leave it out{beside}.')
    _check_family_is_clear(design.truth, given)
    shared = design.model_dump(include={"confidence", "replicates", "seed"})
    settings = shared | _implied(name, design, given) | given | {"by": "sample"}
    return checked(kind_named(name).options, settings, "of")


def _check_family_is_clear(truth: Mapping[str, Any], given: Mapping[str, Any]) -> None:
    """A truth without a family is a Weibull, which is unlikely to be meant if it reads as the fitted one."""
    fitted = as_list(given.get("families") or given.get("family") or given.get("model"))[0]
    if "family" in truth or fitted == "weibull" or fitted not in FAMILY_NAMES:
        return
    if truth.keys() >= set(family_named(fitted).parameters):
        raise InputError(f'truth: "family" is missing. Add it, as in "family: {fitted}".')


def _implied(name: str, design: Design, given: Mapping[str, Any]) -> dict[str, Any]:
    """Unless told otherwise, the method assumes what is true."""
    truth, implied = design.truth, dict[str, Any]()
    family = truth.get("family")
    if name == "rate":
        shape = truth.get("shape") if family == "gamma" else None
        if not any(scheme.time or scheme.ages for scheme in design.censoring):
            implied["stopped"] = "failure"
            if isinstance(shape, int | float) and given.get("stopped") != "time":
                implied["shape"] = shape
    elif name == "compare":
        if family == "inverse_gaussian":
            implied["model"] = family
        if given.get("model") == "weibull_totals" and isinstance(truth.get("shape"), int | float):
            implied["shape"] = truth["shape"]
    elif name == "components":
        if family in ("lognormal", "loglogistic"):
            implied["family"] = family
    elif name == "growth":
        if isinstance(required := given.get("requirement"), Mapping) and "ratio" in required:
            implied["ratio"] = design.labels or ("1", "2")
    elif family in FAMILY_NAMES and not given.get("shape"):
        option = "families" if name == "life" else "family"
        implied[option] = family
        fitted = given.get(option, family)
        if "bmoppe" in (fitted if isinstance(fitted, list | tuple) else [fitted]) and "coefficients" in truth:
            coefficients = truth["coefficients"]
            is_paired = name == "stress_strength" and not isinstance(coefficients, Mapping)
            both = dict.fromkeys(("stress", "strength"), coefficients)
            implied["coefficients"] = both if is_paired else coefficients
    return implied
