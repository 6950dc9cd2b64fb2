"""YAML as people mean it: a repeated key is a mistake, and `no`, `007` and `1:30` are text."""

import codecs
import re
from pathlib import Path
from typing import Any, ClassVar

import yaml

from wearout.errors import InputError

# Other scalars stay as typed. The option that receives one converts it, knowing what it expects.
_SCALARS = {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"-?(0|[1-9]\d*)",
    "float": r"-?((0|[1-9]\d*)(\.\d*)?|\.\d+)([eE][-+]?\d+)?",
    "merge": r"<<",
}
# In the indentation or after the first colon, where it looks like a space and is read as a letter.
_PASTED_SPACE = re.compile(r"^[ -]*(\w+: *)?\xa0", re.M)


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        mapping = super().compose_mapping_node(anchor)
        lines: dict[str, int] = {}
        for key, _ in mapping.value:
            if not isinstance(key, yaml.ScalarNode):
                continue
            if key.value in lines:
                problem = f'"{key.value}" is already given on line {lines[key.value]}. Keep one of the two'
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            lines[key.value] = key.start_mark.line + 1
        return mapping


for _tag, _pattern in _SCALARS.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(rf"(?:{_pattern})\Z"), None)


def read_yaml(path: Path, name: str) -> Any:
    """The file's content. `name` is what messages call the file."""
    try:
        return yaml.load(_text(path.read_bytes(), name), _Loader)
    except FileNotFoundError:
        raise InputError(f'{name}: there is no such file here. "wearout init" writes one.') from None
    except OSError as error:
        raise InputError(f"{name}: cannot be read. {error.strerror}.") from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{name}{line}: {error.problem}.{_cure(error)}") from None
    except yaml.YAMLError:
        raise InputError(f"{name}: this is not plain text. Save it as UTF-8.") from None
    except RecursionError:
        raise InputError(f"{name}: its entries are nested too deeply.") from None


def _text(content: bytes, name: str) -> str:
    encoding = "utf-16" if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}, line {line}: a character here is not UTF-8. Save it as UTF-8.") from None
    if found := _PASTED_SPACE.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise InputError(
            f"{name}, line {line}: there is a no-break space, as in text copied from a web page. "
            "Type ordinary spaces in its place."
        )
    return text


def _cure(error: yaml.MarkedYAMLError) -> str:
    if type(error) is yaml.MarkedYAMLError:
        return ""
    return " Indent with spaces, close every bracket, and put 'single quotes' round text with : * # or \\."
