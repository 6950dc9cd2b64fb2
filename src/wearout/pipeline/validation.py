"""Checking an analysis's kind and options."""

from wearout.analyses import kind_named, kind_names
from wearout.analyses.kind import Kind
from wearout.analyses.validation import checked, place
from wearout.errors import InputError, did_you_mean

__all__ = ["checked", "checked_kind", "place"]


def checked_kind(name: object, where: str) -> Kind:
    if not isinstance(name, str) or name not in kind_names():
        raise InputError(f'{where}: unknown kind "{name}". {did_you_mean(name, kind_names())}')
    return kind_named(name)
