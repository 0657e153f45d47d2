"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import gzip
import io
import os
import uuid
import zlib
from collections.abc import Mapping
from pathlib import Path

_GZIP = b"\x1f\x8b"
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 with no mark shows in the zero byte of each ASCII character.
    head = data[:200]
    for zeros, encoding in [(head[1::2], "utf-16-le"), (head[::2], "utf-16-be")]:
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    return "utf-8-sig"


def read_bytes(path: str | os.PathLike[str], max_bytes: int) -> bytes:
    """A file's bytes, unpacked if it is in gzip. The limit holds before and after."""
    with open(path, "rb") as file:
        size = os.fstat(file.fileno()).st_size  # 0 for a pipe
        data = file.read(size or max_bytes + 1) if size <= max_bytes else b""
    if max(size, len(data)) > max_bytes:
        raise ValueError(f"{path} must have at most {max_bytes} bytes, got {size or 'more'}")
    if not data.startswith(_GZIP):
        return data
    try:
        with gzip.open(io.BytesIO(data)) as file:
            if file.seek(max_bytes + 1) > max_bytes:  # a first pass, which keeps nothing
                raise ValueError(f"{path} must unpack to at most {max_bytes} bytes, got more")
            file.seek(0)
            return file.read()
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise ValueError(f"{path} is a damaged or unfinished gzip file: {error}") from None


def decode(data: bytes) -> str:
    """Bytes as text, with "\\n" ending its lines.

    A byte that does not decode becomes U+FFFD: harmless in a comment, and refused in a number.
    """
    return data.decode(_encoding(data), "replace").replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: str | os.PathLike[str], max_bytes: int) -> str:
    """A file's text, as `read_bytes` and `decode` give it."""
    text = decode(read_bytes(path, max_bytes))
    if (zero := text.find("\0")) >= 0:
        line = text.count("\n", 0, zero) + 1
        raise ValueError(f"{path}, line {line}: the file must be plain text, got a zero byte")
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
        raise ValueError(f"{name} must be in a folder that can be written, got {str(folder)!r}")
