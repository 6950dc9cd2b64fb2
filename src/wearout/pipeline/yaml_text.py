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
# Between double quotes YAML takes a backslash for an escape, so that "data\new.csv" would hold a line break.
_QUOTED_PATH = re.compile(
    r'"[^"/\n]*\\[^"/\n]*(\.(csv|tsv|txt|xls[xmb]?|ods|parquet|gz|bz2|xz|zip)|\*)"', re.I
)
_LONE_BACKSLASH = re.compile(r"\\\\|\\(?!x[89A-F][0-9A-F]|u[0-9A-F]{4})")

MAX_BYTES = 2**20
MAX_DEPTH = 30
# With every alias written out.
MAX_ENTRIES = 200_000


class _Decimal(float):
    """A number that remembers its spelling, since as a label 1.10 is not 1.1."""

    typed: str

    def __str__(self) -> str:
        return self.typed


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._depth = 0
        # The entries and the depth of each finished node.
        self._sizes: dict[yaml.Node, tuple[int, int]] = {}

    def compose_node(self, parent: Any, index: Any) -> yaml.Node:
        mark, is_alias = self.peek_event().start_mark, self.check_event(yaml.AliasEvent)
        self._depth += 1
        node = super().compose_node(parent, index) if self._depth <= MAX_DEPTH else None
        self._depth -= 1
        if node is not None and not is_alias:
            children = () if isinstance(node, yaml.ScalarNode) else node.value
            if isinstance(node, yaml.MappingNode):
                children = [child for pair in children for child in pair]
            sizes = [self._sizes[child] for child in children]
            self._sizes[node] = (
                1 + sum(size[0] for size in sizes),
                1 + max((size[1] for size in sizes), default=0),
            )
        # An alias of an unfinished node stands inside that node, and so has no end.
        if node is None or node not in self._sizes or self._sizes[node][1] > MAX_DEPTH:
            raise _refusal(f"its entries are nested too deeply. The limit is {MAX_DEPTH} levels", mark)
        if self._sizes[node][0] > MAX_ENTRIES:
            raise _refusal(f"with its aliases written out, this has over {MAX_ENTRIES:,} entries", mark)
        return node

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        try:
            value = super().construct_object(node, deep)
        except (ValueError, KeyError, AttributeError, IndexError):
            raise _refusal(
                "this value cannot be read. Put 'single quotes' round it", node.start_mark
            ) from None
        if type(value) is float:
            value = _Decimal(value)
            value.typed = node.value
        return value

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        mapping = super().compose_mapping_node(anchor)
        lines: dict[str, int] = {}
        for key, _ in mapping.value:
            if not isinstance(key, yaml.ScalarNode):
                continue
            if key.value in lines:
                problem = f'"{key.value}" is already given on line {lines[key.value]}. Keep one of the two'
                raise _refusal(problem, key.start_mark)
            lines[key.value] = key.start_mark.line + 1
        return mapping


def _refusal(problem: str, mark: Any) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=problem, problem_mark=mark)


for _tag, _pattern in _SCALARS.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(rf"(?:{_pattern})\Z"), None)


def read_yaml(path: Path, name: str) -> Any:
    """The file's content. `name` is what messages call the file."""
    try:
        with path.open("rb") as file:
            return yaml.load(_text(file.read(MAX_BYTES + 1), name), _Loader)
    except FileNotFoundError:
        raise InputError(f'{name}: there is no such file here. "wearout init" writes one.') from None
    except OSError as error:
        raise InputError(f"{name}: cannot be read. {error.strerror}.") from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{name}{line}: {error.problem}.{_cure(error)}") from None
    except yaml.YAMLError:
        raise InputError(f"{name}: this is not plain text. Save it as UTF-8.") from None


def _text(content: bytes, name: str) -> str:
    if len(content) > MAX_BYTES:
        raise InputError(f"{name}: is larger than 1 MB. Use `by` for many like analyses.")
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
    return _QUOTED_PATH.sub(lambda path: _LONE_BACKSLASH.sub(r"\\\\", path[0]), text)


def _cure(error: yaml.MarkedYAMLError) -> str:
    if type(error) is yaml.MarkedYAMLError:
        return ""
    return " Indent with spaces, close every bracket, and put 'single quotes' round text with : * # or \\."
