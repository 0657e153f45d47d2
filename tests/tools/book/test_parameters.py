"""Parameter values as people type them, on a command line and in a file."""

from pathlib import Path
from typing import Annotated, Literal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import Field, model_validator

from nearcap.parameters import Parameters, Repeated
from nearcap.parameters._yaml import read_file
from nearcap_book.parameters import ChapterParameters


class Example(ChapterParameters):
    frames: int = Field(10, ge=1)
    rate: float = Field(0.5, ge=1e-100, le=1)
    offset: float = 0
    exact: bool = True
    points: list[float] = Field([0], min_length=1)
    lengths: list[Annotated[int, Field(le=100)]] = []
    codes: list[tuple[int, float]] = []
    matrix: list[list[float]] = []
    weights: dict[int, float] = {}
    delay: int | None = 3
    rule: Literal["exact", "min-sum"] = "exact"
    label: str = ""

    @model_validator(mode="after")
    def _delay_fits(self):
        if (self.delay or 0) > 50 * self.frames:
            raise ValueError(f"delay must be at most 50 frames, got {self.delay}")
        return self


TYPED = [
    ("frames", "1e6", 10**6),
    ("frames", "2.5E3", 2500),
    ("frames", "0133", 133),
    ("frames", "1_000", 1000),
    ("frames", "8/2", 4),
    ("seed", "1e30", 10**30),
    ("seed", str(2**127 + 1), 2**127 + 1),
    ("rate", "1e-3", 0.001),
    ("rate", "1/3", 1 / 3),
    ("rate", "1", 1.0),
    ("offset", "\N{MINUS SIGN}.5", -0.5),
    ("exact", "false", False),
    ("exact", "False", False),
    ("exact", "no", False),
    ("exact", "0", False),
    ("points", "[1e-3, 0.01]", [0.001, 0.01]),
    ("points", "1,1.5,2", [1.0, 1.5, 2.0]),
    ("points", "-1,0,0.5", [-1.0, 0.0, 0.5]),
    ("points", "(-1/2, 3,)", [-0.5, 3.0]),
    ("points", "-2", [-2.0]),
    ("lengths", "[]", []),
    ("lengths", "1e2, 7", [100, 7]),
    ("codes", "[(8, 1/4), (1e3, 1)]", [(8, 0.25), (1000, 1.0)]),
    ("codes", "[[8, 0.5]]", [(8, 0.5)]),
    ("matrix", "[[1, 0], [1/2, 1/2]]", [[1.0, 0.0], [0.5, 0.5]]),
    ("weights", "{2: 1/4, 3: 1e-1}", {2: 0.25, 3: 0.1}),
    ("delay", "None", None),
    ("delay", "null", None),
    ("delay", "1e1", 10),
    ("rule", "min-sum", "min-sum"),
    ("label", "0101", "0101"),
    ("label", "no", "no"),
    ("label", "1,000 (a)", "1,000 (a)"),
]


@pytest.fixture
def from_file(tmp_path):
    def read(content):
        path = tmp_path / "p.yaml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return Example.read(read_file(path))

    return read


@pytest.mark.parametrize(("name", "text", "expected"), TYPED)
def test_text_arrives_as_the_type_meant(from_file, name, text, expected):
    # Their reprs tell 1 from 1.0 and from True, also within lists.
    assert repr(getattr(Example.read({name: text}), name)) == repr(expected)
    assert repr(getattr(from_file(f"{name}: {text}\n"), name)) == repr(expected)


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("frames", 1e6, 10**6),
        ("frames", np.int64(4), 4),
        ("points", np.linspace(0, 1, 3), [0.0, 0.5, 1.0]),
        ("points", 2, [2.0]),
        ("points", ["1e-3", 0.5], [0.001, 0.5]),
        ("lengths", range(3), [0, 1, 2]),
        ("delay", None, None),
        ("out", Path("results"), "results"),
    ],
)
def test_values_from_a_cell_or_from_papermill(name, value, expected):
    assert repr(getattr(Example.read({name: value}), name)) == repr(expected)


@pytest.mark.parametrize(
    ("name", "value", "complaint"),
    [
        ("frame", "1", "there is no parameter 'frame'; did you mean 'frames'?"),
        ("RATE", "1", "did you mean 'rate'?"),
        ("frames", "0", "frames must be greater than or equal to 1, got 0"),
        ("frames", "1.5", "frames must be a valid integer, got 1.5"),
        ("frames", "1,000", "frames must be a valid integer, got '1,000'"),
        ("frames", "nan", "frames must be a finite number, got nan"),
        ("frames", "1e999999999", "frames must be a finite number, got inf"),
        ("frames", True, "frames must be a valid integer, got 'True'"),
        ("frames", "", "frames must be a valid integer, got ''"),
        ("rate", "0", "rate must be greater than or equal to 1e-100, got 0"),
        ("rate", "0,5", "rate must be a valid number, got '0,5'"),
        ("offset", "1/0", "offset must be a valid number, got '1/0'"),
        ("offset", "-inf", "offset must be a finite number, got -inf"),
        ("exact", "maybe", "exact must be a valid boolean, got 'maybe'"),
        ("points", "1,nan", "points[1] must be a finite number, got nan"),
        ("points", "1,,2", "points must be a valid list, got '1,,2'"),
        ("points", "[1, 2", "points must be a valid list, got '[1, 2'"),
        ("points", "1,000", "points must be a valid list, got '1,000'"),
        ("points", "1 2", "points[0] must be a valid number, got '1 2'"),
        ("points", "", "points must have at least 1 item, got []"),
        pytest.param("points", "[" * 5000, "points must be a valid list, got '[[[", id="deep"),
        ("lengths", "1,101", "lengths[1] must be less than or equal to 100, got 101"),
        ("codes", "[(1, 2, 3)]", "codes[0] must have at most 2 items, got [1, 2, 3]"),
        ("codes", "[[1]]", "codes[0][1] must be given"),
        ("rule", "list", "rule must be 'exact' or 'min-sum', got 'list'"),
        ("delay", "501", "delay must be at most 50 frames, got 501"),
    ],
)
def test_a_refusal_names_the_parameter_and_the_value(name, value, complaint):
    with pytest.raises(ValueError) as caught:
        Example.read({name: value})
    assert complaint in str(caught.value)


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1))
def test_printed_numbers_come_back_exactly(points):
    for text in [repr(points), repr(tuple(points)), ",".join(map(repr, points))]:
        assert Example.read({"points": text}).points == points


@given(
    st.sampled_from(list(Example.model_fields)), st.text("019e.-/,[](){}:&*!'\"# \na", max_size=9)
)
@settings(max_examples=500)
def test_any_text_is_read_or_refused_by_name(name, text):
    try:
        Example.read({name: text})
    except ValueError as error:
        assert str(error).startswith(name)


def test_defaults_and_changes():
    class Needy(Parameters):
        path: str
        n: int = 4

    assert Needy.defaults() == {"n": 4}
    with pytest.raises(ValueError, match="path must be given"):
        Needy.read({})
    assert Example.read({"seed": "2", "rate": "1/2", "frames": "9"}).changed() == {"frames": 9}


FILE = "# Für Abb. 3\nframes: 1e3\n\npoints:  # dB\n  - -1\n  - 1/2\nexact: false\n"


@pytest.mark.parametrize(
    "content",
    [
        FILE.replace("\n", "\r\n"),
        FILE.replace("  ", "\t").replace(": ", ":\t"),
        FILE.replace(" ", "\N{NO-BREAK SPACE}"),
        "---\n" + FILE.rstrip(),
        FILE + "\x1a",
        '{"frames": 1e3, "points": [-1, 0.5], "exact": false}',
        *(FILE.encode(encoding) for encoding in ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    ],
    ids=range(10),
)
def test_files_load_alike_however_they_were_saved(from_file, content):
    assert from_file(content).changed() == {"frames": 1000, "points": [-1, 0.5], "exact": False}


@pytest.mark.parametrize("content", ["", "# nothing yet\n", "---\n"])
def test_an_empty_file_changes_nothing(from_file, content):
    assert from_file(content) == Example()


@pytest.mark.parametrize(
    ("rest", "complaint"),
    [
        ("rate: 2", "line 2: rate must be less than or equal to 1, got 2"),
        ("\nrat: 1", "line 3: there is no parameter 'rat'; did you mean 'rate'"),
        ("delay: 51", "line 2: delay must be at most 50 frames, got 51"),
        ("rate:", "line 2: rate must be a valid number, got ''"),
        ("frames: 2", "line 2: frames is given twice"),
        ("weights: {2: 1, 2: 0}", "line 2: 2 is given twice"),
        ("points: [1, 2\n\n", r"line 4: .*\(while parsing a flow sequence from line 2\)"),
        ("rate = 1", "line 2: could not find expected ':'"),
        ("  rate: 1", "line 2: mapping values are not allowed here"),
        ("[1]: 2", "line 2: expected `name: value`"),
        ("points: &a [1]\nlengths: *a", "line 3: write each value out"),
        pytest.param("points: " + "[" * 5000, "line 2: values must be nested at most", id="deep"),
        ("label: \x07", "line 2: special characters are not allowed"),
        ("label: café", "line 2: cannot decode .*save the file as UTF-8"),
    ],
)
def test_errors_in_a_file_name_the_line(from_file, rest, complaint):
    with pytest.raises(ValueError, match=f"p.yaml, {complaint}"):
        from_file(f"frames: 1\n{rest}".encode("cp1252"))


@pytest.mark.parametrize("content", ["frames:5", "frames = 5", "- 5"])
def test_a_file_must_hold_pairs(from_file, content):
    with pytest.raises(ValueError, match="line 1: expected `name: value`"):
        from_file(content)


@pytest.mark.parametrize(
    "name, text, expected",
    [
        ("points", "0:0.5:3", [0, 0.5, 1, 1.5, 2, 2.5, 3]),
        ("points", "-0.1:0.1:0.3, 7", [-0.1, 0, 0.1, 0.2, 0.3, 7]),
        ("points", "[3 : -1.5 : 0]", [3, 1.5, 0]),
        ("points", "0:1/3:1", [0, 1 / 3, 2 / 3, 1]),
        ("points", "1e-3:1e-3:3e-3", [0.001, 0.002, 0.003]),
        ("lengths", "1:3,10:10:30", [1, 2, 3, 10, 20, 30]),
        ("matrix", "[[0:2], [5:2:9]]", [[0, 1, 2], [5, 7, 9]]),
        ("label", "0:0.5:3", "0:0.5:3"),
        ("points", Repeated(["1", "2:3"]), [1, 2, 3]),
        ("codes", Repeated(["[(1, 0.5)]", "[(2, 1)]"]), [(1, 0.5), (2, 1)]),
    ],
)
def test_ranges_and_repeats(name, text, expected):
    assert getattr(Example.read({name: text}), name) == expected


@given(st.integers(-300, 300), st.integers(1, 70), st.integers(1, 30))
def test_a_range_gives_the_numbers_that_one_would_type(start, step, count):
    typed = [f"{(start + index * step) / 100}" for index in range(count + 1)]
    points = Example.read({"points": f"{typed[0]}:{step / 100}:{typed[-1]}"}).points
    assert points == list(map(float, typed))


@pytest.mark.parametrize(
    "text",
    ["0:3:0.5", "-2:2:0.5", "0:0:1", "3:1:0", "0:0,5:10", "0:1e-300:1", "0:1:inf", "1:2:3:4"],
)
def test_a_doubtful_range_is_refused(tmp_path, text):
    (path := tmp_path / "values.yaml").write_text(f"\npoints: {text}")
    with pytest.raises(ValueError, match="line 2: points.* must .*, got"):
        Example.read(read_file(path))
