"""Matrix files: written by hand, by scipy and by the library, in good and in bad shape."""

import gzip
import re

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from nearcap._text_tables import numbers
from nearcap.ldpc import files, read_matrix, write_matrix

H = [[1, 1, 0, 1, 0], [0, 1, 0, 0, 1], [1, 1, 0, 0, 0]]
ALIST = "5 3\n3 3\n2 3 0 1 1\n3 2 2\n1 3 0\n1 2 3\n0 0 0\n1 0 0\n2 0 0\n1 2 4\n2 5 0\n1 2 0\n"
UNPADDED = "5 3\n3 3\n2 3 0 1 1\n3 2 2\n1 3\n1 2 3\n\n1\n2\n1 2 4\n2 5\n1 2\n"
BANNER = "%%MatrixMarket matrix coordinate integer general\n"
MARKET = BANNER + "3 5 7\n1 1 1\n1 2 1\n1 4 1\n2 2 1\n2 5 1\n3 1 1\n3 2 1\n"
SAMPLES = {"h.alist": ALIST, "unpadded.alist": UNPADDED, "h.mtx": MARKET}

matrices = arrays(
    np.uint8, array_shapes(min_dims=2, max_dims=2, max_side=12), elements=st.booleans()
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("matrices")


def read(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_matrix(path).toarray().tolist()


def with_line(text, number, new):
    lines = text.split("\n")
    lines[number - 1] = new
    return "\n".join(lines)


SAVED = {
    "as it is": lambda text: text,
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "margins": lambda text: " " + text.replace("\n", "  \n "),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "comments": lambda text: "# 12 codes\n" + text.replace("\n", " % 1 2\n#3\n"),
    "no last line break": str.rstrip,
    "end-of-file mark": lambda text: text + "\x1a",
    "upper case": str.upper,
    "floats": lambda text: re.sub(r"\d+", lambda found: f"{int(found[0]):.7e}", text),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "Latin-1 comment": lambda text: (text + "% Télécom\n").encode("latin-1"),
    **{
        encoding: lambda text, encoding=encoding: text.encode(encoding)
        for encoding in ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
    },
}


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("way", SAVED)
def test_files_load_alike_however_they_were_saved(folder, name, way):
    assert read(folder / name, SAVED[way](SAMPLES[name])) == H


@pytest.mark.parametrize("name", ["H.ALIST", "H.MTX", "96.3.963", "matrix.txt"])
def test_the_content_tells_the_format(folder, name):
    assert read(folder / name, MARKET) == H
    if name != "H.MTX":
        assert read(folder / name, ALIST) == H


@pytest.mark.parametrize(
    "text",
    [
        with_line(ALIST, 3, "2 3 0\n1 1"),
        with_line(ALIST, 2, "4 9"),
        with_line(ALIST, 10, "4 1 2"),
        with_line(MARKET, 2, "3 5 8\n3 3 0"),
        with_line(ALIST, 1, "5 3 2"),
        "5 3 2\n3 3\n2 3 0 1 1\n3 2 2\n"
        + re.sub("[1-9]", r"\g<0> 1", ALIST.split("\n", 4)[4].replace("0", "0 0")),
        ALIST.replace(" ", ",").replace("\n", ",,\n"),
    ],
    ids=[
        "wrapped",
        "generous",
        "unsorted",
        "explicit zero",
        "GF(2)",
        "GF(2) values",
        "from a sheet",
    ],
)
def test_harmless_liberties(folder, text):
    assert read(folder / "h", text) == H


def test_written_alist_is_the_one_made_by_hand(folder):
    for padded, expected in [(True, ALIST), (False, UNPADDED)]:
        write_matrix(folder / "OUT.ALIST", H, padded=padded)
        assert (folder / "OUT.ALIST").read_text() == expected


@given(matrices, st.sampled_from(["h.alist", "h.mtx"]), st.booleans())
@settings(max_examples=100)
def test_round_trip(folder, matrix, name, padded):
    write_matrix(folder / name, scipy.sparse.coo_array(matrix), padded=padded)
    back = read_matrix(folder / name)
    assert back.dtype == np.uint8
    assert np.array_equal(back.toarray(), matrix)


@pytest.mark.parametrize("name", ["h.alist", "h.mtx"])
def test_round_trip_without_checks(folder, name):
    write_matrix(folder / name, np.zeros((0, 4)))
    assert read_matrix(folder / name).shape == (0, 4)


@given(matrices)
def test_scipy_reads_what_is_written(folder, matrix):
    write_matrix(folder / "h.mtx", matrix)
    assert np.array_equal(scipy.io.mmread(folder / "h.mtx").toarray(), matrix)


@pytest.mark.parametrize("kind", ["pattern", "sparse", "dense"])
@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@given(matrix=matrices, dtype=st.sampled_from([np.int64, np.uint64, np.float64]))
def test_what_scipy_writes_is_read(folder, kind, symmetry, matrix, dtype):
    if symmetry == "symmetric":
        square = matrix[: min(matrix.shape), : min(matrix.shape)]
        matrix = square | square.T
    stored = (
        matrix.astype(dtype) if kind == "dense" else scipy.sparse.coo_array(matrix, dtype=dtype)
    )
    field = "pattern" if kind == "pattern" else None
    scipy.io.mmwrite(folder / "h.mtx", stored, "a remark", field, symmetry=symmetry)
    assert np.array_equal(read_matrix(folder / "h.mtx").toarray(), matrix)


@pytest.mark.parametrize(
    ("text", "line", "new", "complaint"),
    [
        (ALIST, 1, "5 3 2 1", "the size .* must be 2 numbers, got 4"),
        (ALIST, 1, "5 3 64", r"the code must be binary, got an alist over GF\(64\)"),
        (ALIST, 1, "5", "the size .* must be 2 numbers, got 1"),
        (ALIST, 1, "0 3", "the number of columns must be from 1 to 10000000, got 0"),
        (ALIST, 1, "5 2000000000", "the number of rows must be from 0 to 10000000, got 2000000000"),
        (ALIST, 1, "1e30 3", "expected a number of at most 2147483647 in size, got '1e30'"),
        (ALIST, 1, "5,3", "expected a whole number, got '5,3'"),
        (ALIST, 3, "2 3 0 1", "the column weights must be 5 numbers, got 4"),
        (ALIST, 3, "2 4 0 1 1", "a column weight must be from 0 to 3, got 4"),
        (ALIST, 4, "3 2 1", "the row weights must add up to 7, as .* on line 3 do, got 6"),
        (ALIST, 5, "1 4 0", "a row index must be from 1 to 3, got 4"),
        (ALIST, 5, "1 -1 0", "a row index must be from 1 to 3, got -1"),
        (ALIST, 5, "1 2.5 0", "expected a whole number, got '2.5'"),
        (ALIST, 5, "1 nan 0", "expected a whole number, got 'nan'"),
        (ALIST, 5, "1 1 0", "the entry in row 1, column 1 is given twice"),
        (ALIST, 6, "0 1 2", "column 2 has weight 3 but lists 2 .indices count from 1"),
        (ALIST, 11, "2 5 1", "row 2 has weight 2 but lists 3"),
        (ALIST, 11, "2 6 0", "a column index must be from 1 to 5, got 6"),
        (ALIST, 11, "2 4 0", "row 2 lists column 4, but .* does not list the row on line 8"),
        (ALIST, 11, "2 3 0", "row 2 lists column 3, but that column does not list the row$"),
        (ALIST, 12, "", "the file ends before the list of row 3"),
        (ALIST, 13, "1 2", "there are more numbers after the list of the last row"),
        (MARKET, 1, "", "expected a line like %%MatrixMarket"),
        (MARKET, 1, BANNER.replace("integer", "complex"), "the field must be .*, got 'complex'"),
        (MARKET, 2, "3 5", r"the size \(rows, columns, entries\) must be 3 numbers, got 2"),
        (MARKET, 2, "3 99999999 7", "the number of columns must be from 1 to 10000000"),
        (MARKET, 2, "3 5 2000000000", "the number of entries must be from 0 to 100000000"),
        (MARKET, 4, "1 2", r"an entry must be 3 numbers \(row, column, value\), got 2"),
        (MARKET, 4, "0 2 1", "a row index must be from 1 to 3, got 0"),
        (MARKET, 4, "1 6 1", "a column index must be from 1 to 5, got 6"),
        (MARKET, 4, "1 2 2", "a value must be from 0 to 1, got 2"),
        (MARKET, 8, "1 2 1", "the entry in row 1, column 2 is given twice"),
        (MARKET, 9, "", "the file ends before entry 7 of 7"),
        (MARKET, 10, "3 3 1", "there are more entries than the 7 that line 2 announces"),
        (MARKET.replace("general", "symmetric"), 2, "3 5 7", "a symmetric matrix must be square"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_errors_name_the_line(folder, text, line, new, complaint):
    path = folder / ("bad.alist" if text == ALIST else "bad.mtx")
    with pytest.raises(ValueError, match=f"{path.name}, line {line}: {complaint}"):
        read(path, with_line(text, line, new))


def test_lines_are_counted_through_comments_and_pieces(folder, monkeypatch):
    monkeypatch.setattr(numbers, "_PIECE", 7)
    assert read(folder / "h.alist", ALIST) == H
    with pytest.raises(ValueError, match="line 14: expected a whole number, got 'é'"):
        read(folder / "h.alist", "# one\r\n\r\n% two\r\n" + with_line(ALIST, 11, "2 é"))


@pytest.mark.parametrize("name", ["unpadded.alist", "h.mtx"])
def test_every_cut_is_noticed(folder, name):
    for length in range(len(SAMPLES[name].rstrip())):
        with pytest.raises(ValueError, match=r", line \d+: "):
            read(folder / name, SAMPLES[name][:length])


@given(st.sampled_from([ALIST, UNPADDED]), st.data())
@settings(max_examples=200)
def test_a_slip_never_gives_another_matrix(folder, text, data):
    place = data.draw(st.integers(0, len(text) - 1))
    slip = data.draw(st.text("0123456789 \n-.e#x", max_size=2))
    try:
        assert read(folder / "h.alist", text[:place] + slip + text[place + 1 :]) == H
    except ValueError as error:
        assert re.search(r"h\.alist, line \d+: ", str(error))


def test_an_announced_size_allocates_nothing(folder):
    text = "%%MatrixMarket matrix array real general\n10000000 10000000\n1\n"
    with pytest.raises(ValueError, match="line 3: the file ends before entry 2 of 10{14}$"):
        read(folder / "h.mtx", text)


def test_the_size_of_a_file_is_limited_both_ways(folder, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 20)
    with pytest.raises(ValueError, match="must have at most 20 bytes"):
        read(folder / "h.alist", ALIST)
    with pytest.raises(ValueError, match="must have at most 20 bytes"):
        write_matrix(folder / "h.mtx", H)


@pytest.mark.parametrize(
    ("name", "matrix", "complaint"),
    [
        ("h.txt", H, "the extension of path must be one of '.alist', '.mtx', got '.txt'"),
        ("h.mtx", [[1, 2]], "H must hold only 0 and 1, got 2"),
        ("h.mtx", scipy.sparse.csr_array((1, 10**7 + 1)), "H must have at most 10000000 rows"),
        (
            "h.alist",
            scipy.sparse.csr_array((np.ones(10**5), ([0] * 10**5, range(10**5))), (10**5, 10**5)),
            "write it unpadded",
        ),
    ],
)
def test_a_refused_write_keeps_the_old_file(tmp_path, name, matrix, complaint):
    (tmp_path / name).write_text("old")
    with pytest.raises(ValueError, match=complaint):
        write_matrix(tmp_path / name, matrix)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
