"""What the cache holds that no code of this installation would ever ask for."""

import itertools
import re
from functools import cache
from pathlib import Path

from nearcap import _jit, _source
from nearcap._cache import cache_directory
from nearcap.montecarlo.identity import code_fingerprint
from nearcap.montecarlo.store import StoredPoint

_CLASS_NAME = re.compile(r'\{"(\w+)": (?=\{)')
_FOLDER_NAME = re.compile(r"[0-9a-f]{20}(-[0-9a-f]{8})?")


def stale_points(points: list[StoredPoint]) -> list[StoredPoint]:
    """Those whose fingerprint their classes no longer have."""
    return [
        point
        for point in points
        if point.fingerprint not in _fingerprints(frozenset(_CLASS_NAME.findall(point.definition)))
    ]


@cache
def _fingerprints(classes: frozenset[str]) -> set[str]:
    """Every fingerprint that `Identity.of` could give a point with classes of these names.

    The store does not record a class's module, so each that has a class of the name is tried.
    """
    choices = [_homes(name) or ["nearcap.montecarlo.task"] for name in classes]
    ours = [{*homes, "nearcap.montecarlo.task"} for homes in itertools.product(*choices)]
    foreign = _source.library_modules()
    return {code_fingerprint(tuple(sorted(modules))) for modules in [*ours, foreign]}


def _homes(name: str) -> list[str]:
    statement = re.compile(rf"^\s*class {name}\b".encode(), re.MULTILINE)
    return [module for module, source in _source._SOURCES.items() if statement.search(source)]


def compiled_files() -> tuple[list[Path], list[Path]]:
    """Every file of compiled code, and those among them of other source or another compiler."""
    current = {_jit.compiled_folder(module) for module in _source._SOURCES}
    files = [
        path
        for path in (cache_directory() / "compiled").glob("*/*")
        if path.suffix in (".nbc", ".partial")
        and _FOLDER_NAME.fullmatch(path.parent.name)
        and not path.parent.is_symlink()
    ]
    return files, [path for path in files if path.parent not in current]
