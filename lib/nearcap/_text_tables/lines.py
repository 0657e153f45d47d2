"""From a file's bytes to clean lines, and errors that name the line."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from nearcap import _files
from nearcap.errors import InputError

# A spreadsheet's #REF! or #N/A is a cell, and must not take its row with it.
COMMENT = r"[#%](?!N/A|NAME\?|(?:DIV/0|REF|VALUE|NUM|NULL)!)"
DASHES = dict.fromkeys(map(ord, "\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}"), "-")
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_FENCE = re.compile(r"```\w*")
_ODD_SPACE = re.compile(r"[^\S \t\n]|[\N{ZERO WIDTH NO-BREAK SPACE}\N{ZERO WIDTH SPACE}\x1a]")
_NOT_UTF8 = re.compile("[\udc80-\udcff]+")
_NOT_TEXT = {
    rb"MATLAB 7\.3": "a MATLAB 7.3 file; save it again with -v7",
    rb"MATLAB 5|\x93NUMPY": "a binary file of MATLAB or numpy; save it as text",
    rb"\x89HDF": "an HDF5 file",
    rb"Octave-1-[LB]": "in Octave's binary format; save it again with -text or -v7",
    rb"\x80[\x02-\x05]": "a Python pickle, which could run any code and is never opened",
    rb"\x80P\0\0": "a .pchk file of Radford Neal's programs, whose pchk-to-alist converts it",
    rb"BZh\d": "packed with bzip2; unpack it",
    rb"\xfd7zXZ": "packed with xz; unpack it",
    rb"\x28\xb5\x2f\xfd": "packed with Zstandard; unpack it",
    rb"\x1f\x8b": "packed with gzip twice; unpack it",
    rb"7z\xbc\xaf|Rar!|.{257}ustar": "an archive; unpack it",
    rb"\xd0\xcf\x11\xe0|PK\x03\x04": "an Office file or an archive; save the sheet as CSV",
    rb"%PDF|\x89PNG|\xff\xd8\xff|<\?xml.*<svg": "a PDF or a picture",
    rb"(?i)\s*<(!doctype html|html)": "a web page; download the raw file",
    rb"version https://git-lfs": "a Git LFS pointer, and not the file that it points to",
}


class LineError(InputError):
    """What is wrong with a file, and where."""

    def __init__(self, line: int, problem: str) -> None:
        super().__init__(f"line {line}: {problem}")
        self.line, self.problem = int(line), problem


@contextmanager
def reading(path: str | os.PathLike[str], max_bytes: int) -> Iterator[IO[bytes]]:
    """The file, unpacked. Its name is put before any complaint."""
    with _files.opened(path, max_bytes) as file:
        try:
            yield file
        except ValueError as error:
            joint = "," if isinstance(error, LineError) else ":"
            raise InputError(f"{path}{joint} {error}") from None


def legible(text: str) -> str:
    """With the bytes that were not UTF-8, in a file or in its name, read as Windows-1252."""
    return _NOT_UTF8.sub(
        lambda run: run[0].encode("ascii", "surrogateescape").decode("cp1252", "replace"), text
    )


def clean_text(file: IO[bytes], wanted: str) -> str:
    """The text without colours and code fences, and with one kind of blank besides the tab.

    A file that is not text is told what it is, and what was `wanted`.
    """
    head = file.read(1024)
    for mark, name in _NOT_TEXT.items():
        if re.match(mark, head, re.DOTALL):
            raise InputError(f"this is {name}. {wanted}")
    text = _files.decode(head)
    if "\0" not in text:
        text = _files.decode(head + file.read(), keep_bytes=True)
    if "\0" in text:
        raise InputError(f"this file has zero bytes, and is of no kind that we know. {wanted}")
    return _ODD_SPACE.sub(" ", _FENCE.sub("", _COLOUR.sub("", text)))


def uncommented(text: str) -> str:
    """Without anything that follows # or % in a line, and with no byte left undecoded."""
    text = re.sub(f"{COMMENT}.*", "", text)
    return text if text.isascii() else legible(text)
