"""A file that is too large is refused early, and the readers are no part of any simulation."""

import gzip
import io
import os
import struct
import tracemalloc
import zlib

import numpy as np
import pytest
import scipy.io

from nearcap import _files, _source
from nearcap._curves.files import read_table
from nearcap.codes._polar_files import read_order
from nearcap.ldpc import read_matrix

MIB = 2**20
READERS = [read_matrix, read_table, lambda path: read_order(str(path), 8)]


def refusal(read, path):
    """The complaint, which must have cost little memory."""
    tracemalloc.start()
    try:
        with pytest.raises(ValueError) as caught:
            read(path)
        assert tracemalloc.get_traced_memory()[1] < 8 * MIB
    finally:
        tracemalloc.stop()
    return str(caught.value)


@pytest.mark.parametrize("read", READERS, ids=["matrix", "curve", "order"])
@pytest.mark.parametrize(
    "filler, mebibytes, complaint",
    [
        (b"0 ", 3000, "must unpack to at most"),
        (b"\n", 5, "at most 4194304 bytes unless it is a table of numbers"),
        (b"\0", 5, "at most 4194304 bytes unless it is a table of numbers"),
    ],
    ids=["digits", "line ends", "zero bytes"],
)
def test_a_packed_file_is_judged_by_its_start(tmp_path, read, filler, mebibytes, complaint):
    part = gzip.compress(filler * (MIB // len(filler)), 1)
    damage = bytes([1]) * len(part)  # which a reader that went on would complain of
    (tmp_path / "big").write_bytes(part * min(mebibytes, 70) + damage * (mebibytes - 70))
    assert complaint in refusal(read, tmp_path / "big")


@pytest.mark.parametrize("read", READERS, ids=["matrix", "curve", "order"])
def test_a_plain_file_is_judged_by_its_size_or_its_start(tmp_path, read):
    (path := tmp_path / "big").write_bytes(b"\n" * 5 * MIB)
    assert "hardly a digit" in refusal(read, path)
    os.truncate(path, 2**30 + 1)
    assert "bytes, got 1073741825" in refusal(read, path)


def test_a_large_table_passes_in_one_part_or_many(tmp_path):
    text = b"     0     1\n" * (MIB // 2)
    for content in [text, gzip.compress(text, 1), gzip.compress(text[: len(text) // 8], 1) * 8]:
        (tmp_path / "table").write_bytes(content)
        with _files.opened(tmp_path / "table", 7 * MIB) as file:
            assert file.read() == text


def test_all_of_matlabs_variables_are_counted_before_one_is_unpacked(tmp_path):
    scipy.io.savemat(header := io.BytesIO(), {})
    packed = zlib.compress(struct.pack("<II", 14, 400 * MIB) + bytes(9 * MIB), 1)
    element = struct.pack("<II", 15, len(packed)) + packed
    (tmp_path / "h.mat").write_bytes(header.getvalue() + 3 * element)
    assert f"got {1200 * MIB}" in refusal(read_matrix, tmp_path / "h.mat")


def test_a_pipe_is_read():
    outlet, inlet = os.pipe()
    with open(outlet, "rb"), open(inlet, "wb") as file:
        file.write(gzip.compress(b"1 0 1\n0 1 1\n"))
        file.close()
        assert np.array_equal(read_matrix(f"/dev/fd/{outlet}").toarray(), [[1, 0, 1], [0, 1, 1]])


def test_an_edit_to_a_reader_outdates_no_point():
    homes = ("nearcap_papers.", "nearcap.polar.", "nearcap.ldpc.")
    modules = [name for name in _source.library_modules() if name.startswith(homes)]
    simulating = [name for name in modules if b"def run_batch(" in _source._SOURCES[name]]
    covered = _source._closure([*simulating, "nearcap.montecarlo.task"])
    assert "nearcap.ldpc.encoder" in covered
    assert not [name for name in covered if "files" in name or "_text_tables" in name]
