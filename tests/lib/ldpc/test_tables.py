"""Dense tables and quasi-cyclic base matrices as text, as people and programs write them."""

import gzip
import io
import json
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from nearcap.ldpc import read_matrix, read_punctured

H = [[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]]
BASE = "0 1 0 -1\n2 0 1 0\n"
QC = "4 2 3\n\n" + BASE


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")

    def read(content, name="h.txt", **options):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_matrix(folder / name, **options).toarray().tolist()

    return read


def joined(matrix, between, after="\n", cell=str):
    return "".join(between.join(map(cell, row)) + after for row in matrix)


def saved(matrix, **options):
    np.savetxt(text := io.StringIO(), matrix, **options)
    return text.getvalue()


def octave(name, kind, size, rows):
    return f"# name: {name}\n# type: {kind}\n{size}\n{joined(rows, ' ')}\n\n"


def octave_full(matrix, name="H"):
    return octave(name, "matrix", f"# rows: {len(matrix)}\n# columns: {len(matrix[0])}", matrix)


def octave_sparse(matrix):
    ones = [(row + 1, column + 1, 1) for column, row in np.argwhere(np.transpose(matrix))]
    size = f"# nnz: {len(ones)}\n# rows: {len(matrix)}\n# columns: {len(matrix[0])}"
    return octave("H", "sparse bool matrix", size, ones)


def octave_logical(matrix):
    size = f"# ndims: 2\n {len(matrix)} {len(matrix[0])}"
    return octave("H", "bool matrix", size, np.ravel(matrix, "F")[:, None])


def labelled(matrix, first):
    heading = ["", *range(first, first + len(matrix[0]))]
    return joined([heading, *([index, *row] for index, row in enumerate(matrix, first))], ",")


WRITERS = {
    **{repr(mark): lambda m, mark=mark: joined(m, mark) for mark in [*" \t,;|", "", ", ", " ; "]},
    "closing commas": lambda m: joined(m, ",", ",\n") + ",,,\n",
    "from the second column": lambda m: "".join("," + joined([row], ",") for row in m),
    "quoted": lambda m: joined(m, ",", cell='"{}"'.format),
    "decimal commas": lambda m: joined(m, ";", cell="{},00".format),
    "TRUE and FALSE": lambda m: joined(m, "\t", cell=lambda bit: str(bool(bit)).upper()),
    "under a title": lambda m: "Parity checks\n\n" + joined(m, " "),
    "under a dated title": lambda m: "Code no. 7 of\nExported: 2024-03-01\n" + joined(m, " "),
    "in a code fence": lambda m: "```text\n" + joined(m, " ") + "```",
    "Windows-1252": lambda m: ("Prüfmatrix\n" + joined(m, "\xa0")).encode("cp1252"),
    "under its size": lambda m: f"{len(m)} {len(m[0])}\n" + joined(m, " "),
    "named columns": lambda m: joined([[f"V{j}" for j in range(len(m[0]))], *m], ","),
    "numbered columns": lambda m: joined([range(len(m[0])), *m], ","),
    "pandas": lambda m: labelled(m, 0),
    "numbered from 1": lambda m: labelled(m, 1),
    "savetxt": lambda m: saved(m, header="made by 1 program"),
    "savetxt with commas": lambda m: saved(m, fmt="%.1f", delimiter=","),
    "print": lambda m: np.array2string(np.array(m, float), max_line_width=14),
    "repr": lambda m: "H = np." + repr(np.array(m, np.uint8)),
    "JSON": lambda m: json.dumps(m, indent=1),
    "C": lambda m: "int H[M][N] = " + str(m).replace("[", "{").replace("]", "}") + ";",
    "MATLAB": lambda m: f"H = [{joined(m, ' ', '; ')}];",
    "MATLAB continued": lambda m: "H = [ ...\n" + joined(m, ", ...\n", ";\n") + "]",
    "MATLAB's rows": lambda m: joined(m, " ", ";"),
    "Octave": octave_full,
    "Octave sparse": octave_sparse,
    "Octave logical": octave_logical,
    "gzip": lambda m: gzip.compress(joined(m, ",").encode("utf-8-sig")),
}
matrices = arrays(np.uint8, st.tuples(st.integers(2, 4), st.integers(3, 6)), elements=st.booleans())


@pytest.mark.parametrize("writer", WRITERS)
def test_dense_text(read, writer):
    assert read(WRITERS[writer](H)) == read(WRITERS[writer](H), "misnamed.alist") == H


@given(matrices, st.sampled_from(["h.txt", "h.mat"]))
@settings(max_examples=15)
def test_any_dense_matrix(read, matrix, name):
    for writer, write in WRITERS.items():
        assert read(write(matrix.tolist()), name) == matrix.tolist(), writer


def lifted(base, size):
    block = {shift: np.roll(np.eye(size, dtype=int), shift, axis=1) for shift in range(size)}
    zeros = np.zeros((size, size), int)
    return np.block([[block.get(shift, zeros) for shift in row] for row in base]).tolist()


@given(st.integers(3, 6), st.integers(1, 4), st.integers(1, 5), st.data())
def test_a_shift_moves_the_identity_to_the_right(read, size, rows, columns, data):
    base = data.draw(arrays(int, (rows, columns), elements=st.integers(-1, size - 1)))
    base[0, 0] = -1
    expected = lifted(base, size)
    assert read(f"{columns} {rows} {size}\n{joined(base, ' ')}", "h.qc") == expected
    assert read(joined(base, ","), lifting=size) == expected


@pytest.mark.parametrize(
    "content, name, options",
    [
        (QC, "h.txt", {}),
        (QC, "h.qc", {"lifting": 3}),
        (gzip.compress(QC.replace(" ", "\t").encode()), "H.QC.GZ", {}),
        (BASE, "h.qc", {"lifting": 3}),
        (BASE.replace("-1", "-"), "h.txt", {"lifting": 3}),
        (BASE.replace("-", "\N{MINUS SIGN}"), "h.txt", {"lifting": 3}),
        (octave_full([[0, 1, 0, -1], [2, 0, 1, 0]]), "h.mat", {"lifting": 3}),
    ],
    ids=range(7),
)
def test_ways_to_write_a_base_matrix(read, content, name, options):
    matrix = read(content, name, **options)
    assert matrix == lifted([[0, 1, 0, -1], [2, 0, 1, 0]], 3)
    assert matrix[0] == [1, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0]


@pytest.mark.parametrize("header, options", [("4 2 3\n", {}), ("", {"lifting": 3})])
def test_shifts_are_reduced_only_if_asked(read, header, options):
    text = header + "7 2 0 -1\n1 5 3 2147483647\n"
    expected = lifted([[1, 2, 0, -1], [1, 2, 0, 1]], 3)
    assert read(text, reduce_shifts=True, **options) == expected
    with pytest.raises(ValueError, match="got 7. -p reduce_shifts true takes each shift modulo 3"):
        read(text, **options)
    with pytest.raises(ValueError, match="got -2"):
        read(text.replace("-1", "-2"), reduce_shifts=True, **options)


@pytest.mark.parametrize(
    "content, kind",
    [
        (
            "i;j;set;\n;;0;1\n0;0;9;4\n;2;0;1\n1;1;3;0\n;3;0;0\n",
            "a list of edges with their shifts",
        ),
        ("0 0 25\n0 1 6\n0 3 2\n1 0 2\n1 2 7\n", "a list of edges with their shifts"),
        ("1 1 1\n1 2 1\n2 2 1\n2 3 1\n", "a list of coordinates, which needs .* Matrix Market"),
        ("0,0\n2,0\n1,1\n2,1\n", "a list of coordinates"),
        ("1 3 4\n2 3 7\n1 5 6\n2 4 6\n", "lists of the places of the ones"),
        ("0 9 17 30\n4 11\n2 3 25\n", "lists of the places of the ones"),
        ("2 5 0\n1 3 4\n3 0 0\n", "lists of the places of the ones"),
        ("8 3 5 0\n1 2 4 7\n1 3 5 8\n4 5 6 0\n", "lists of the places of the ones"),
        ('{"fer": [0.1, 0.01], "rows": [[1, 2], [2, 3]]}', "JSON"),
        ("0+3 -1 2\n1 0 4&5\n", "a base matrix with several shifts in one block"),
        ("ebn0_db,FER\n1,0.1\n", "a curve of error rates"),
        ("4\nawgn\n*\n3 2 1 0\n", "a reliability order"),
    ],
    ids=range(12),
)
def test_a_refused_file_is_told_what_it_seems_to_be(read, content, kind):
    with pytest.raises(ValueError, match=rf"line \d: .*\. This seems to be {kind}"):
        read(content)


def test_the_line_of_unsent_columns(tmp_path):
    (path := tmp_path / "h.qc").write_text(QC + "\n1 0 1 0\n")
    assert read_matrix(path).shape == (6, 12)
    assert read_punctured(path).tolist() == [3, 4, 5, 9, 10, 11]


def test_one_of_several_of_octaves_variables(read):
    text = "# name: n\n# type: scalar\n7\n\n" + octave_full([[1, 2, 3]], "v") + octave_full(H)
    assert read(text) == H
    text += octave_full([[1, 0], [1, 1]], "G")
    assert read(text, variable="G") == [[1, 0], [1, 1]]
    with pytest.raises(ValueError, match=r"H \(3 by 7\), G \(2 by 2\).* -p variable NAME"):
        read(text)


@pytest.mark.parametrize(
    "content, options, complaint",
    [
        (BASE, {}, "line 1: column 4 must hold 0 or 1, got -1. .* -p lifting Z; nearcap reads"),
        (BASE, {"lifting": 2}, "line 2: column 1 must hold -1 or a shift from 0 to 1, got 2"),
        (BASE.replace("-1", "-2"), {"lifting": 3}, "line 1: column 4 must hold -1 or a shift"),
        (BASE, {"lifting": 0}, "lifting must be an integer from 1 to"),
        (BASE, {"lifting": 3, "variable": "H"}, "a table has no variables, got variable 'H'"),
        (QC, {"lifting": 4}, "line 1: lifting must be the file's own, 3, got 4"),
        ("2 4 3\n" + BASE, {}, r"line 2: a row must be 2 numbers, as line 1 \(columns, rows, "),
        ("4 3 3\n" + BASE, {}, "line 3: the file ends before row 3 of 3"),
        (QC + "0 2 1 1", {}, "line 5: there must be 2 rows"),
        ("2 1\n1 2\n1 1\n2\n1\n1\n1 2", {"lifting": 3}, "lifting is for .* this is an alist file"),
        ("1 1 0\n1 0\n", {}, "line 2: a row must be 3 numbers, like the first, got 2"),
        ("110\n\n1010\n", {}, "line 3: a row must be 3 digits, like the first, got 4"),
        ("1 1 0\n1 O 1\n", {}, "line 2: expected a whole number, got 'O'.*nearcap reads alist"),
        ("#DIV/0!,1,0\n1,0,1\n", {}, "line 1: expected a whole number, got '#DIV/0!'"),
        ("1;1;0\n1;0,5;1\n", {}, "line 2: expected a whole number, got '0,5'"),
        ("\n[[1 1 0]\n [1 0\n 1] [1 2 1]]", {}, "line 4: column 2 must hold 0 or 1, got 2"),
        ("[[1 1 0]\n [1 0 1]", {}, "line 2: the file ends before its brackets close"),
        (str(np.eye(40, dtype=int)), {}, "line 1: entries were left out"),
        (octave_full(H)[:-16], {}, "the file ends before line 3 of the 3"),
        (
            octave_sparse(H).replace("3 7 1", "4 7 1"),
            {},
            "line 17: a row index must be from 1 to 3",
        ),
        ("", {}, "line 1: the file ends before its first number"),
        # Each of these has two readings.
        (joined(H, " "), {"lifting": 4}, "may be a protograph"),
        ("1,,1\n1,1,\n", {}, "line 1: a cell is empty"),
        ("1\t1\t\n\t1\t1\n", {}, "line 2: a cell is empty"),
        ("0,1,2,3\n2,0,-1,0\n", {"lifting": 4}, "line 1: this may be shifts or the columns' num"),
        (joined(H, " ") + "# G\n" + joined(H, " "), {}, "line 5: a second table may start here"),
        ("H = [1 1 0]\nG = [1 1 1]", {}, "must hold one matrix"),
        ("2 2 2\n0 0\n0 0\n0 0\n", {}, "both an alist and a .qc file"),
        ("3 1 5\n0 1 -1\n", {}, "column 1 must hold 0 or 1, got 3"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_refusals(read, content, options, complaint):
    with pytest.raises(ValueError, match=complaint):
        read(content, **options)


@pytest.mark.parametrize(
    "content, options, complaint",
    [
        ("4 2 5000000\n" + BASE, {}, r"1 to 10000000 columns .* \(10000000, 20000000\)"),
        (("2 " * 20 + "\n") * 20, {"lifting": 400_000}, "at most 100000000 ones, got 160000000"),
        (octave_sparse(H).replace("rows: 3", "rows: 999999999"), {}, "at most as many rows"),
    ],
    ids=["side", "ones", "announced"],
)
def test_limits_are_checked_before_the_memory_is_taken(read, content, options, complaint):
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=complaint):
            read(content, **options)
        assert tracemalloc.get_traced_memory()[1] < 2**21
    finally:
        tracemalloc.stop()
