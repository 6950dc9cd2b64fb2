"""The options with which a study runs the kind that it studies."""

from collections.abc import Mapping
from typing import Any

from wearout.analyses import kind_named
from wearout.analyses.study.design import Design
from wearout.analyses.validation import checked
from wearout.distributions import FAMILY_NAMES
from wearout.errors import InputError, did_you_mean

STUDIED_KINDS = ("life", "growth", "rate", "compare", "stress_strength", "components")


def kind_of(of: Mapping[str, Any]) -> str:
    name = of.get("kind", "life")
    if name not in STUDIED_KINDS:
        raise InputError(f'a study cannot be of "{name}". {did_you_mean(name, STUDIED_KINDS)}')
    return name


def studied_options(design: Design) -> Any:
    """`of`, completed from the truth and the design, as it would be checked for a fleet of samples."""
    name, given = kind_of(design.of), {key: value for key, value in design.of.items() if key != "kind"}
    for option in given.keys() & {"data", *kind_named(name).read_options.model_fields}:
        raise InputError(f'of: "{option}" says what to read. Leave it out, or put it beside "of".')
    shared = design.model_dump(include={"confidence", "replicates", "seed"})
    settings = shared | _implied(name, design, given) | given | {"by": "sample"}
    return checked(kind_named(name).options, settings, "of")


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
    elif name != "growth" and family in FAMILY_NAMES:
        option = "families" if name == "life" else "family"
        implied[option] = family
        fitted = given.get(option, family)
        if "bmoppe" in (fitted if isinstance(fitted, list | tuple) else [fitted]) and "coefficients" in truth:
            coefficients = truth["coefficients"]
            is_paired = name == "stress_strength" and not isinstance(coefficients, Mapping)
            both = dict.fromkeys(("stress", "strength"), coefficients)
            implied["coefficients"] = both if is_paired else coefficients
    return implied
