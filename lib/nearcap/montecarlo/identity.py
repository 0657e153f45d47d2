"""What identifies a point: its definition, which seeds it, and the code that runs it."""

import dataclasses
import hashlib
import json
import numbers
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
import scipy

from nearcap import _source
from nearcap.montecarlo.errors import SimulationError
from nearcap.montecarlo.experiment import Experiment


def _digest(*arrays: np.ndarray) -> str:
    hashed = hashlib.sha256()
    for array in arrays:
        if array.dtype.kind not in "biuf":
            raise TypeError(f"an experiment's arrays must hold real numbers, got {array.dtype}")
        hashed.update(np.ascontiguousarray(array, "<f8" if array.dtype.kind == "f" else "<i8").data)
    return hashed.hexdigest()


def _defines(field: dataclasses.Field[Any], owner: Any) -> bool:
    if not field.metadata.get("optional"):
        return field.compare
    return _describe(getattr(owner, field.name), set()) != _describe(field.default, set())


def _describe(value: Any, classes: set[type]) -> Any:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, numbers.Integral | np.bool_):
        return int(value)
    if isinstance(value, numbers.Real):
        # Rounded, so that 0.1 + 0.2 and 0.3 are one point.
        rounded = float(f"{float(value):.13g}")
        return int(rounded) if rounded.is_integer() else rounded
    if isinstance(value, tuple | list):
        return [_describe(item, classes) for item in value]
    if isinstance(value, Mapping):
        return {str(name): _describe(item, classes) for name, item in value.items()}
    if isinstance(value, np.ndarray):
        return {"shape": value.shape, "sha256": _digest(value)}
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        classes.add(type(value))
        names = [field.name for field in dataclasses.fields(value) if _defines(field, value)]
        fields = {name: _describe(getattr(value, name), classes) for name in names}
        return {type(value).__name__: fields}
    if scipy.sparse.issparse(value):
        rows = scipy.sparse.csr_array(value).sorted_indices()
        return {"shape": rows.shape, "sha256": _digest(rows.indptr, rows.indices, rows.data)}
    raise TypeError(
        "an experiment must be a dataclass of numbers, strings, sequences, arrays and other "
        f"dataclasses, got {type(value).__name__}"
    )


@cache
def code_fingerprint(modules: tuple[str, ...]) -> str:
    """Names the code behind these modules, and the numpy whose random streams it draws on."""
    return f"{_source.fingerprint(modules)}-numpy{'.'.join(np.__version__.split('.')[:2])}"


def refuse_edited_code(modules: tuple[str, ...]) -> None:
    """Counts from a mixture of old and new code would belong to neither fingerprint."""
    if edited := _source.edited_since_import(modules):
        raise SimulationError(
            f"{', '.join(edited)} changed on disk after nearcap was imported; "
            "restart Python or the notebook's kernel"
        )


@dataclasses.dataclass(frozen=True)
class Identity:
    """`key` names a point's counts in the store, and is None if they may not be stored."""

    definition: str
    seed: int
    modules: tuple[str, ...]
    fingerprint: str
    version: int | str | None
    key: str | None

    @classmethod
    def of(cls, experiment: Experiment, seed: int) -> "Identity":
        """The identity of this experiment under this seed."""
        classes: set[type] = set()
        definition = json.dumps(_describe(experiment, classes), sort_keys=True)
        homes = {kind.__module__ for kind in classes}
        is_foreign = not all(map(_source.is_ours, homes))
        used = _source.library_modules() if is_foreign else [*homes, "nearcap.montecarlo.task"]
        modules = tuple(sorted(used))
        fingerprint, version = code_fingerprint(modules), experiment.version
        text = json.dumps([definition, seed, sorted(homes), fingerprint, version])
        key = hashlib.sha256(text.encode()).hexdigest()[:32]
        storable = not is_foreign or version is not None
        return cls(definition, seed, modules, fingerprint, version, key if storable else None)

    def generator(self, index: int) -> np.random.Generator:
        """The random stream of batch `index`. An edit to the code leaves it as it is."""
        text = json.dumps([self.definition, self.seed, index])
        entropy = int.from_bytes(hashlib.sha256(text.encode()).digest(), "little")
        return np.random.Generator(np.random.SFC64(entropy))
