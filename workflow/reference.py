"""Writes the option reference and the config's JSON schema from the option models: `make reference`."""

import json
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from wearout.analyses import kind_named, kind_names
from wearout.analyses.kind import Options
from wearout.pipeline.config import Settings, Subject

ROOT = Path(__file__).resolve().parents[1]
Schema = dict[str, Any]

_INTRODUCTION = """\
# Options

<!-- `make reference` writes this page from the option models. -->

What `config.yaml` can say. `wearout.analyse` takes an analysis's options as keywords.

- A single value may stand for a list of one, and an option left empty takes its default.
- Paths start from the folder in which the workflow runs.
- An analysis's name becomes a folder: up to 60 letters, digits, spaces and `_.+-`.
- [`workflow/config.schema.json`](../workflow/config.schema.json) gives editors the same facts.
"""
_TYPE_WORDS = {
    "string": "text",
    "number": "number",
    "integer": "whole number",
    "boolean": "`true`, `false`",
    "object": "mapping",
}
_LIMIT_SIGNS = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}


def generated() -> dict[Path, str]:
    return {
        ROOT / "docs" / "options.md": reference_page(),
        ROOT / "workflow" / "config.schema.json": json.dumps(config_schema(), indent=1) + "\n",
    }


def reference_page() -> str:
    shared = _options(Subject) | _options(Options)
    sections = {"Top level": _options(Settings), "Every analysis": shared}
    for kind in map(kind_named, kind_names()):
        own = {name: option for name, option in _options(kind.options).items() if option != shared.get(name)}
        sections[f"`kind: {kind.name}`"] = own
    return "\n".join([_INTRODUCTION, *(_table(heading, options) for heading, options in sections.items())])


def config_schema() -> Schema:
    kinds = []
    for kind in map(kind_named, kind_names()):
        options = _options(Subject) | _options(kind.options) | {"kind": {"const": kind.name}}
        required = [name for name, field in kind.options.model_fields.items() if field.is_required()]
        required = ["kind", *(["data"] if kind.needs_data else []), *required]
        kinds.append({"title": kind.name, **_closed_mapping(options, required)})
    top = _options(Settings)
    top["analyses"] |= {"additionalProperties": {"anyOf": kinds}}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "wearout's config.yaml",
        **_closed_mapping(top, ["analyses"]),
    }


def _closed_mapping(options: dict[str, Schema], required: list[str]) -> Schema:
    return {
        "type": "object",
        "properties": _as_typed(options),
        "required": required,
        "additionalProperties": False,
    }


def _options(model: type[BaseModel]) -> dict[str, Schema]:
    schema = model.model_json_schema()
    return {name: _inlined(option, schema.get("$defs", {})) for name, option in schema["properties"].items()}


def _inlined(schema: Any, definitions: Schema) -> Any:
    """With references resolved, and without the titles that pydantic makes up."""
    if isinstance(schema, list):
        return [_inlined(part, definitions) for part in schema]
    if not isinstance(schema, dict):
        return schema
    referred = definitions[schema["$ref"].rpartition("/")[2]] if "$ref" in schema else {}
    return {
        word: _inlined(part, definitions)
        for word, part in (referred | schema).items()
        if not (word in ("$ref", "title") and isinstance(part, str))
    }


def _as_typed(schema: Any) -> Any:
    """What the models' validators also accept: one value for a list, and a number for a label."""
    if isinstance(schema, list):
        return [_as_typed(part) for part in schema]
    if not isinstance(schema, dict):
        return schema
    schema = {word: _as_typed(part) for word, part in schema.items()}
    if schema.get("type") == "array" and "items" in schema:
        notes = {word: schema.pop(word) for word in ("description", "default") if word in schema}
        return {"anyOf": [schema, schema["items"]], **notes}
    if schema.get("type") == "string" and not schema.keys() & {"enum", "const", "format"}:
        return schema | {"type": ["string", "number", "boolean"]}
    return schema


def _table(heading: str, options: dict[str, Schema]) -> str:
    lines = [f"## {heading}", "", "| Option | Takes | Default | Meaning |", "|-|-|-|-|"]
    for name, option in options.items():
        default = option.get("default")
        shown = "" if default in (None, [], {}) else f"`{_yaml(default)}`"
        cells = [f"`{name}`", _takes(option), shown, option.get("description", "")]
        lines.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
    return "\n".join(lines) + "\n"


def _takes(option: Schema) -> str:
    if "anyOf" in option:
        return " or ".join(_takes(choice) for choice in option["anyOf"] if choice.get("type") != "null")
    if choices := option.get("enum") or ([option["const"]] if "const" in option else []):
        return ", ".join(f"`{choice}`" for choice in choices)
    if option.get("type") == "array":
        return f"list: {_takes(option['items'])}" if "items" in option else "list"
    if "properties" in option:
        return f"mapping: {', '.join(f'`{name}`' for name in option['properties'])}"
    limits = ", ".join(f"{sign} {option[word]:,}" for word, sign in _LIMIT_SIGNS.items() if word in option)
    return f"{option.get('format') or _TYPE_WORDS.get(option.get('type', ''), 'anything')} {limits}".strip()


def _yaml(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_yaml, value))}]"
    return f"{value:g}" if isinstance(value, float) else json.dumps(value).strip('"')


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, encoding="utf-8")
