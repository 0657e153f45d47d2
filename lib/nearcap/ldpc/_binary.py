"""Binary files. numpy and scipy read them, once the sizes that they announce have been checked."""

import io
import math
import re
import struct
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO

import numpy as np
import scipy.io
import scipy.sparse

from nearcap.errors import InputError
from nearcap.ldpc._tables import MAX_BYTES, READ, Table, Variable, Variables, require_size

_MAT_HEADER = 128
_MAT_ARRAY, _MAT_PACKED = 14, 15
_MAT_NUMBER_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_MAT_SPARSE, _MAT_LAST_NUMERIC, _MAT_COMPLEX = 5, 15, 0x800


class _Refusal(InputError):
    """A complaint of ours, as against one from within numpy or scipy."""


@contextmanager
def _reading(kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            warnings.simplefilter("error", RuntimeWarning)
            yield
    except (_Refusal, MemoryError):
        raise
    except Exception as error:  # their readers raise a dozen kinds
        raise _Refusal(f"this {kind} file is damaged or cut off ({error})") from None


def _require_unpacked(size: int) -> None:
    if size > MAX_BYTES:
        raise _Refusal(f"it must unpack to at most {MAX_BYTES} bytes, got {size}; save it sparse")


def parse(file: IO[bytes], suffix: str) -> Table | Variables | None:
    """What a binary file holds, or None if it has no mark that we know."""
    head, size = file.read(_MAT_HEADER), file.seek(0, io.SEEK_END)
    file.seek(0)
    if head.startswith(b"\x93NUMPY"):
        with _reading(".npy"):
            return _npy(file, size, "a numpy array")
    if head.startswith((b"PK\3\4", b"PK\5\6")):
        return _npz(file)
    is_version_5 = head.startswith(b"MATLAB 5") or head[124:] in (b"\0\1IM", b"\1\0MI")
    is_version_4 = suffix == ".mat" and re.match(rb"[\0-\x34]\0\0\0..\0\0", head, re.DOTALL)
    if is_version_5 or is_version_4:
        order = "<" if head[126:] == b"IM" else ">"
        with _reading(".mat"):
            return _mat(_numeric_part(file, order) if is_version_5 else file.read())
    return None


def _npy_shape(file: IO[bytes], size: int) -> tuple[int, ...] | None:
    """The shape of an array that fits in `size` bytes, or None if it is a pickle."""
    is_first = np.lib.format.read_magic(file) == (1, 0)
    read = np.lib.format.read_array_header_1_0 if is_first else np.lib.format.read_array_header_2_0
    shape, _, dtype = read(file)
    if dtype.hasobject:
        return None
    if (needed := math.prod(shape) * dtype.itemsize) > size - file.tell():
        raise EOFError(f"it announces {needed} bytes and holds {size - file.tell()}")
    return shape


def _npy(file: IO[bytes], size: int, form: str) -> Table:
    if _npy_shape(file, size) is None:
        raise _Refusal(
            "the array is a Python pickle, which could run any code and is never opened; save a "
            "plain array with numpy.save, or a sparse one with scipy.sparse.save_npz"
        )
    file.seek(0)
    return Table(np.lib.format.read_array(file, allow_pickle=False), form)


def _npz(packed: IO[bytes]) -> Table | Variables:
    def load(name: str) -> Table:
        with _reading(".npz"), archive.open(members[name]) as file:
            return _npy(file, members[name].file_size, f"the numpy array {name!r}")

    with _reading(".npz"):
        archive = zipfile.ZipFile(packed)
        members = {each.filename.removesuffix(".npy"): each for each in archive.infolist()}
        if {"[Content_Types].xml", "mimetype"} & members.keys():
            raise _Refusal(f"this is an Office file; save the sheet as CSV. {READ}")
        if any(name.endswith(".pkl") for name in members):
            raise _Refusal(f"this archive holds a pickle, which is never opened. {READ}")
        methods = zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED  # the others unpack without a limit
        if not all(
            each.filename.endswith(".npy") and each.compress_type in methods
            for each in members.values()
        ):
            raise _Refusal(f"this is a zip archive that numpy did not write; unpack it. {READ}")
        _require_unpacked(sum(each.file_size for each in members.values()))
        shapes = {name: _npy_shape(archive.open(it), it.file_size) for name, it in members.items()}
    if None in shapes.values() and not any(len(shape or ()) == 2 for shape in shapes.values()):
        load(next(name for name in shapes if shapes[name] is None))  # refuses the pickle
    if not {"format", "shape", "data"} <= members.keys():
        return {name: Variable(shapes[name] or (), partial(load, name)) for name in members}
    require_size(tuple(np.ravel(load("shape").values).tolist()))
    packed.seek(0)
    with _reading(".npz"):
        return Table(scipy.sparse.load_npz(packed), "a scipy sparse matrix")


def _elements(data: memoryview, order: str, aligned: bool) -> Iterator[tuple[int, memoryview]]:
    """The type and content of each tagged element of a version 5 file, or of an array in it."""
    while data:
        kind, size = struct.unpack_from(f"{order}II", data)
        start = 8
        if kind >> 16:  # up to four bytes share a word with their tag
            kind, size, start = kind & 0xFFFF, kind >> 16, 4
        if size > (4 if start == 4 else len(data) - start):
            raise EOFError(f"an element announces {size} bytes and has fewer")
        yield kind, data[start : start + size]
        end = start + size
        data = data[end + -end % 8 if aligned else end :]


def _unpacked_size(file: IO[bytes], order: str) -> int:
    """What the elements of a version 5 file announce, from their first bytes."""
    total, place = 0, _MAT_HEADER
    while file.seek(place) and (start := file.read(4096)):
        kind, size = struct.unpack_from(f"{order}II", start)
        place += 8 + size
        if kind == _MAT_PACKED:
            total += struct.unpack(f"{order}II", zlib.decompressobj().decompress(start[8:], 8))[1]
    return total


def _numeric_part(file: IO[bytes], order: str) -> bytes:
    """The file with only its arrays of numbers, unpacked.

    scipy trusts an element's type and size, and may crash or fill the memory if they are wrong.
    """
    _require_unpacked(_unpacked_size(file, order))
    file.seek(0)
    data = file.read()
    kept: list[bytes | memoryview] = [data[:_MAT_HEADER]]
    for kind, content in _elements(memoryview(data)[_MAT_HEADER:], order, aligned=False):
        if kind == _MAT_PACKED:
            kind, size = struct.unpack(f"{order}II", zlib.decompressobj().decompress(content, 8))
            unpacker = zlib.decompressobj()
            content = memoryview(unpacker.decompress(content, size + 16))[8 : 8 + size]
            if not unpacker.eof:
                raise EOFError("an element does not end where it says")
        if kind != _MAT_ARRAY:
            raise TypeError(f"an element has the type {kind}")
        parts = _elements(content, order, aligned=True)
        flags = struct.unpack_from(f"{order}I", content, 8)[0] if content else 0
        if _MAT_SPARSE <= flags & 0xFF <= _MAT_LAST_NUMERIC:
            types, contents = zip(*parts, strict=True)
            count = (6 if flags & 0xFF == _MAT_SPARSE else 4) + bool(flags & _MAT_COMPLEX)
            if len(types) != count or len(contents[0]) != 8 or set(types) - _MAT_NUMBER_TYPES:
                raise TypeError("an array has parts of the wrong types")
            if contents[2]:  # MATLAB keeps its objects in an array without a name
                kept += [struct.pack(f"{order}II", kind, len(content)), content]
    return b"".join(kept)


def _mat(data: bytes) -> Variables:
    def load(name: str) -> Table:
        with _reading(".mat"):
            values = scipy.io.loadmat(io.BytesIO(data), variable_names=[name])[name]
        return Table(values, f"the MATLAB variable {name!r}")

    listed = scipy.io.whosmat(io.BytesIO(data)) if data[_MAT_HEADER:] or 0 in data[:4] else []
    return {
        name: Variable(shape, partial(load, name)) for name, shape, kind in listed if kind != "char"
    }
