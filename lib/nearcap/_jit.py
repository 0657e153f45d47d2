"""The decorators that compile the library's kernels."""

import hashlib
import sys
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.extending import register_jitable

from nearcap import _source
from nearcap._cache import cache_directory

# No fastmath: results must not depend on the processor's choice of instructions.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def compiled_folder(module: str, cache: Path | None = None) -> Path:
    """Where a module's kernels are kept: named after all that it imports, and the compiler."""
    tools = repr((sys.version, numba.__version__, llvmlite.__version__)).encode()
    name = f"{_source.fingerprint([module, __name__])}-{hashlib.sha256(tools).hexdigest()[:8]}"
    return (cache or cache_directory()) / "compiled" / name


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and keep the result on disk."""
    compiled = numba.njit(**_OPTIONS)(function)
    module = function.__module__
    is_ours = _source.is_ours(module)
    if numba.config.DISABLE_JIT or not is_ours or _source.edited_since_import([module, __name__]):
        return compiled
    try:
        from nearcap._compiled import CompiledFiles

        folder = partial(compiled_folder, module, cache_directory())
        compiled._cache = CompiledFiles(function, folder)
    except (ImportError, AttributeError, TypeError) as error:  # numba's private names have changed
        warnings.warn(f"nearcap compiles without its cache: {error!r}", stacklevel=1)
    return compiled


def inline(function: Callable[..., Any]) -> Any:
    """Compile a helper that only kernels call; it becomes part of their code."""
    return register_jitable(forceinline=True, error_model="numpy")(function)
