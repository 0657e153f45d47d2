"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import gzip
import io
import os
import tempfile
import uuid
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from nearcap.errors import InputError

_GZIP = b"\x1f\x8b"
_PIECE = 2**20
_SAMPLE = 2**22  # bytes, after which a file is judged by what it has shown
_NUMERALS = b"0123456789eE"  # e also stands for TRUE and FALSE
_MOST_BYTES_A_NUMERAL = 50
_MARKS = {"utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)}  # first, as they start alike
_MARKS["utf-16"] = codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE


def _encoding(data: bytes) -> str:
    for encoding, marks in _MARKS.items():
        if data.startswith(marks):
            return encoding
    # UTF-16 with no mark shows in the zero byte of each ASCII character.
    head = data[:200]
    for zeros, encoding in [(head[1::2], "utf-16-le"), (head[::2], "utf-16-be")]:
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    return "utf-8-sig"


def _pieces(
    file: Any, path: object, max_bytes: int, whole: Callable[[int], float] | None = None
) -> Iterator[bytes]:
    """The bytes, counted. For a packed file, `whole` foresees its size from the count so far."""
    count, numerals, is_binary = 0, 0, False
    while piece := file.read(min(_PIECE, max_bytes + 1)):
        if not count:
            is_binary = any(piece) and "\0" in decode(piece[:1024])
        count += len(piece)
        if count > max_bytes or (whole and count > max_bytes / 16 and whole(count) > max_bytes):
            verb = "unpack to" if whole else "have"
            raise InputError(f"{path} must {verb} at most {max_bytes} bytes, got more")
        numerals += len(piece) - (0 if is_binary else len(piece.translate(None, _NUMERALS)))
        if count > max(_SAMPLE, numerals * _MOST_BYTES_A_NUMERAL):
            raise InputError(
                f"{path} must have at most {_SAMPLE} bytes unless it is a table of numbers, "
                "got more, with hardly a digit in them"
            )
        yield piece


def _unpacked(file: IO[bytes], path: object, max_bytes: int) -> IO[bytes]:
    """To unpack a gibibyte takes seconds, so the size is foreseen from the pace of unpacking."""
    packed = file.seek(-min(4, file.seek(0, os.SEEK_END)), os.SEEK_END) + 4
    stated = int.from_bytes(file.read(4), "little")  # of the last part only, and modulo 2^32

    def whole(count: int) -> float:
        foreseen = count * packed / file.tell()
        return stated if foreseen / 1.5 < stated < foreseen * 4 else foreseen

    file.seek(0)
    try:
        with gzip.GzipFile(fileobj=file, mode="rb") as unpacker:
            sum(map(len, _pieces(unpacker, path, max_bytes, whole)))  # a pass that keeps nothing
            unpacker.seek(0)
            return io.BytesIO(unpacker.read())
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise InputError(f"{path} is a damaged or unfinished gzip file: {error}") from None


@contextmanager
def opened(path: str | os.PathLike[str], max_bytes: int) -> Iterator[IO[bytes]]:
    """A file to seek in, unpacked if it is in gzip. The limit holds before and after."""
    with ExitStack() as stack:
        file: IO[bytes] = stack.enter_context(open(path, "rb"))
        if (size := os.fstat(file.fileno()).st_size) > max_bytes:
            raise InputError(f"{path} must have at most {max_bytes} bytes, got {size}")
        if not size:  # a pipe, perhaps
            pipe, file = file, stack.enter_context(tempfile.TemporaryFile())
            file.writelines(_pieces(pipe, path, max_bytes))
            file.seek(0)
        is_packed = file.read(2) == _GZIP
        file.seek(0)
        if is_packed:
            file = _unpacked(file, path, max_bytes)
        elif size > _SAMPLE:
            sum(map(len, _pieces(file, path, max_bytes)))
            file.seek(0)
        yield file


def decode(data: bytes, keep_bytes: bool = False) -> str:
    """Bytes as text, with "\\n" ending its lines.

    A byte that is not UTF-8 becomes U+FFFD or, with `keep_bytes`, a surrogate, as in a file's name.
    """
    encoding = _encoding(data)
    errors = "surrogateescape" if keep_bytes and encoding == "utf-8-sig" else "replace"
    return data.decode(encoding, errors).replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: str | os.PathLike[str], max_bytes: int) -> str:
    """A file's text, as `opened` and `decode` give it."""
    with opened(path, max_bytes) as file:
        text = decode(file.read())
    if (zero := text.find("\0")) >= 0:
        line = text.count("\n", 0, zero) + 1
        raise InputError(f"{path}, line {line}: the file must be plain text, got a zero byte")
    return text


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file aside, then move them all into place. Unchanged files are not touched."""
    drafts: dict[Path, Path] = {}
    try:
        for path, data in contents.items():
            if path.is_file() and path.read_bytes() == data:
                continue
            path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path] = path.with_name(f".{uuid.uuid4().hex}.partial")
            try:
                drafts[path].write_bytes(data)
            except OSError as error:
                raise OSError(error.errno, error.strerror, str(path)) from None
        for path, draft in drafts.items():
            draft.replace(path)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def require_writable_folder(name: str, folder: Path) -> None:
    """Refuse, before any work is done, a folder that could not take the results."""
    existing = next(path for path in [folder, *folder.absolute().parents] if path.exists())
    if not existing.is_dir() or not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(f"{name} must be in a folder that can be written, got {str(folder)!r}")
