"""Keys for the code that a job uses, found from its source without importing it."""

import platform
import re
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

import wearout
from wearout.pipeline.files import key_of, sha256

COMPUTING = ("numpy", "scipy", "pandas", "pyarrow", "python-calamine")
DRAWING = ("matplotlib", "jinja2")

_SOURCE = Path(wearout.__file__).parent.parent
# How a module lists the packages that it loads with `import_module`, which no import statement shows.
_LOADED_BY_NAME = re.compile(r"^LOADED_BY_NAME = \(([^)]*)\)", re.M)
_FROM_IMPORT = re.compile(r"^[ \t]*from[ \t]+(\.[\w.]*|wearout[\w.]*)[ \t]+import[ \t]+(\([^)]*\)|.*)", re.M)
_PLAIN_IMPORT = re.compile(r"^[ \t]*import[ \t]+(wearout[\w.]*)", re.M)


def code_key(modules: Iterable[str], dependencies: Iterable[str] = COMPUTING) -> str:
    """Changes whenever the modules, anything they import from wearout, or a dependency does."""
    sources = [(module, _source_key(module)) for module in sorted(modules_used_by(modules))]
    return key_of(wearout.__version__, sources, [_installed(name) for name in dependencies])


def software() -> dict[str, str]:
    """Versions for the record. "source" tells apart two states of the code within one release."""
    versions = {name: _installed(name) for name in (*COMPUTING, *DRAWING, "snakemake")}
    return {
        "wearout": wearout.__version__,
        "source": code_key(modules_in("wearout"), dependencies=()),
        "python": platform.python_version(),
        **{name: version for name, version in versions.items() if version},
    }


def modules_used_by(modules: Iterable[str]) -> set[str]:
    used, waiting = set(), list(modules)
    while waiting:
        if (module := waiting.pop()) not in used:
            used.add(module)
            waiting += _imports(module)
    return used


def modules_in(package: str) -> list[str]:
    files = _file_of(package).parent.rglob("*.py")
    names = (".".join(file.relative_to(_SOURCE).with_suffix("").parts) for file in files)
    return sorted(name.removesuffix(".__init__") for name in names)


@cache
def _imports(module: str) -> list[str]:
    if module == "wearout":
        return []  # It loads its public names only when they are asked for, which no job does.
    # Patterns, since parsing the whole library would be most of the cost of a run with nothing to do.
    source = _source(module).decode()
    imported = _PLAIN_IMPORT.findall(source)
    for origin, names in _FROM_IMPORT.findall(source):
        origin = _absolute(origin, module)
        for name in re.findall(r"\w+", re.sub(r"#.*|\bas\s+\w+", "", names)) or ["*"]:
            imported.append(f"{origin}.{name}" if _file_of(f"{origin}.{name}").is_file() else origin)
    for package in re.findall(r"wearout[\w.]*", "".join(_LOADED_BY_NAME.findall(source))):
        imported += modules_in(package)
    return [name for name in dict.fromkeys(imported) if _file_of(name).is_file()]


def _absolute(origin: str, importer: str) -> str:
    name = origin.lstrip(".")
    if name == origin:
        return origin
    package = _file_of(importer).parents[len(origin) - len(name) - 1]
    return ".".join(filter(None, [*package.relative_to(_SOURCE).parts, name]))


@cache
def _source_key(module: str) -> str:
    return key_of(sha256(_source(module)), _resources_key(_file_of(module).parent))


@cache
def _resources_key(package: Path) -> str:
    """Templates, style sheets and tables count as part of every module beside them."""
    files = sorted(_resources(package))
    return key_of([(file.relative_to(package).as_posix(), sha256(file.read_bytes())) for file in files])


def _resources(folder: Path) -> Iterator[Path]:
    for path in folder.iterdir():
        if path.name.startswith((".", "_")) or path.suffix == ".py":
            continue
        if path.is_file():
            yield path
        elif not (path / "__init__.py").exists():
            yield from _resources(path)


@cache
def _source(module: str) -> bytes:
    return _file_of(module).read_bytes()


@cache
def _file_of(module: str) -> Path:
    path = _SOURCE.joinpath(*module.split("."))
    return path / "__init__.py" if path.is_dir() else path.with_name(f"{path.name}.py")


@cache
def _installed(distribution: str) -> str | None:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return None
