"""The files of numpy, scipy and MATLAB, and binary files that are named and refused."""

import bz2
import gzip
import io
import lzma
import pickle
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from nearcap.ldpc import _binary, read_matrix

H = np.array([[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]])
SPARSE = scipy.sparse.csc_array(H.astype(float))


def written(write, *arguments, **options):
    write(file := io.BytesIO(), *arguments, **options)
    return file.getvalue()


def mat(compressed=False, version="5", **variables):
    return written(scipy.io.savemat, variables, do_compression=compressed, format=version)


def zipped(name, content=b"1 0"):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(name, content)
    return file.getvalue()


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("binary") / "h.mat"

    def read(content, **options):
        path.write_bytes(content)
        return read_matrix(path, **options).toarray()

    return read


GOOD = {
    **{f"npy {kind}": written(np.save, H.astype(kind)) for kind in ["?", "u1", ">i4", "f2", "f8"]},
    "npy by columns": written(np.save, np.asfortranarray(H)),
    "npy in gzip": gzip.compress(written(np.save, H)),
    "npz": written(np.savez, H),
    "npz with more": written(np.savez_compressed, H=H, n=7, name="Hamming", weights=H.sum(0)),
    **{
        f"npz {layout}": written(scipy.sparse.save_npz, SPARSE.asformat(layout))
        for layout in ["csr", "csc", "coo", "bsr", "dia"]
    },
    "mat": mat(H=H.astype(float)),
    "mat logical": mat(True, H=H.astype(bool)),
    "mat sparse": mat(H=SPARSE),
    "mat sparse logical": mat(True, H=SPARSE.astype(bool)),
    "mat with more": mat(True, n=7, H=SPARSE, name="Hamming", about={"k": 4}, weights=H.sum(0)),
    "mat 4": mat(version="4", H=H.astype(float), name="Hamming"),
    "mat 4 sparse": mat(version="4", H=SPARSE),
}


@pytest.mark.parametrize("name", GOOD)
def test_what_numpy_and_scipy_write_is_read(read, name):
    matrix = read(GOOD[name])
    assert matrix.dtype == np.uint8 and np.array_equal(matrix, H)


@pytest.mark.parametrize("content", [mat(G=H.T, H=H), written(np.savez, G=H.T, H=H)], ids=range(2))
def test_several_matrices_need_a_name(read, content):
    assert np.array_equal(read(content, variable="H"), H)
    with pytest.raises(ValueError, match=r"G \(7 by 3\), H \(3 by 7\); .* -p variable NAME"):
        read(content)
    with pytest.raises(ValueError, match="no numeric variable 'P'. The choices are G, H"):
        read(content, variable="P")


@pytest.mark.parametrize("write", [lambda base: mat(B=base), lambda base: written(np.save, base)])
def test_an_array_of_shifts(read, write):
    matrix = read(write(np.array([[1.0, -1], [0, 0]])), lifting=2)
    assert matrix.tolist() == [[0, 1, 0, 0], [1, 0, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1]]


class Marker:
    """Leaves a file behind if it is ever unpickled."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


@pytest.mark.parametrize("write", [np.save, np.savez, lambda file, it: pickle.dump(it, file)])
def test_a_pickle_is_never_opened(read, tmp_path, write):
    with pytest.raises(ValueError, match="pickle, which could run any code"):
        read(written(write, np.array([[Marker(tmp_path / "opened")] * 2] * 2)))
    assert not (tmp_path / "opened").exists()


def sparse_npz(**changes):
    parts = dict(np.load(io.BytesIO(GOOD["npz csr"])))
    return written(np.savez, **parts | changes)


@pytest.mark.parametrize(
    "content, complaint",
    [
        (written(np.save, 2 * H), "row 1, column 1 must hold 0 or 1, got 2"),
        (written(np.save, H * np.nan), "must hold 0 or 1, got nan"),
        (written(np.save, H[0]), r"got shape \(7,\)"),
        (written(np.save, H.astype(str)), "must hold real numbers"),
        (mat(H=H * 1j), "must hold real numbers"),
        (mat(H=3 * SPARSE), "must hold only 0 and 1, got 3"),
        (mat(B=np.zeros((2, 3, 2)), Z=4), r"seems to be a stack of matrices, of shape \(2, 3, 2\)"),
        (written(np.save, np.zeros((2, 3, 2))), "seems to be a stack of matrices"),
        (mat(code={"H": H}), "One inside a struct"),
        (GOOD["npy f8"].replace(b"(3, 7), }" + b" " * 9, b"(300000, 70000), }"), "announces 168"),
        (sparse_npz(shape=[3, 10**10]), "1 to 10000000 columns"),
        (sparse_npz(indices=np.arange(12)), "well-formed sparse matrix"),
        (sparse_npz(indptr=[0, 4, 8, 0]), "well-formed sparse matrix"),
        (b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF", "7.3 file; save it again with -v7"),
        (b"Octave-1-L\0", "Octave's binary format.*nearcap reads alist"),
        (bz2.compress(b"1 0"), "bzip2"),
        (lzma.compress(b"1 0"), "xz"),
        (gzip.compress(b"1 0 1")[:-5], "unfinished gzip"),
        (zipped("h.alist"), "zip archive that numpy did not write"),
        (zipped("[Content_Types].xml"), "save the sheet as CSV"),
        (b"<!DOCTYPE html>\n<html>", "web page"),
        (bytes(range(256)), "no kind that we know. nearcap reads alist"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_refusals(read, content, complaint):
    with pytest.raises(ValueError, match=f"h.mat.*{complaint}"):
        read(content)


def test_a_sparse_matrix_is_not_lifted(read):
    with pytest.raises(ValueError, match="a shift of 0 cannot be seen"):
        read(GOOD["mat sparse"], lifting=2)


@pytest.mark.parametrize(
    "write", [lambda it: mat(True, H=it), lambda it: written(np.savez_compressed, it)]
)
def test_the_limit_holds_after_unpacking(read, monkeypatch, write):
    monkeypatch.setattr(_binary, "MAX_BYTES", 5000)
    with pytest.raises(ValueError, match="must unpack to at most 5000 bytes, got 80"):
        read(write(np.zeros((100, 100))))


@pytest.mark.parametrize("name", ["npy u1", "npz csr", "mat sparse", "mat logical"])
def test_damage_gives_an_error_and_no_crash(read, name):
    good, rng = GOOD[name], np.random.default_rng(1)
    for length in rng.integers(16, len(good), 20):
        with pytest.raises(ValueError, match="h.mat"):
            read(good[:length])
    for place in rng.integers(0, len(good), 100):
        with suppress(ValueError):  # not every byte has a checksum, or a meaning
            matrix = read(good[:place] + rng.bytes(1) + good[place + 1 :])
            assert matrix.ndim == 2 and matrix.max() <= 1
