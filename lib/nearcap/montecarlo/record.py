"""Finished points as text, to be published and checked. docs/record.md has the format."""

import hashlib
import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import astuple, dataclass
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

from nearcap import _source
from nearcap.montecarlo.counts import Counts
from nearcap.montecarlo.errors import SimulationError
from nearcap.montecarlo.estimate import Estimate, estimates
from nearcap.montecarlo.point import Point
from nearcap.montecarlo.rule import rule
from nearcap.montecarlo.totals import Output

FORMAT_VERSION = 2
FILE_NAME = "record.jsonl"
_LONGEST_LIST = 12


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def _line(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def digest(counts: Counts) -> str:
    """Names which frames of a batch failed, and how badly."""
    sizes = [counts.frames, counts.frames_per_unit]
    integers = np.concatenate([sizes, counts.bits, counts.output, counts.frame, counts.errors])
    # A weight's last digits depend on the maths library.
    return _hash(integers.astype("<i8").tobytes() + counts.weight.astype("<f4").tobytes())


def key(point: Point) -> str:
    """Names a point's definition, seed and stopping rule: an entry serves only that very point."""
    identity = point.identity
    return _hash(_line([identity.definition, identity.seed, astuple(point.stop)]).encode())


def code(point: Point) -> str:
    """The fingerprint of the code that runs a point, whichever numpy is installed."""
    version = point.identity.version
    return _source.fingerprint(point.identity.modules) + ("" if version is None else f"-{version}")


def _rounded(value: Any) -> Any:
    """Without the digits that differ between maths libraries."""
    if isinstance(value, list | tuple):
        return [_rounded(item) for item in value]
    return int(value) if value == int(value) else float(f"{value:.12g}")


def _is_consistent(output: Output) -> bool:
    """Whether the rates are the ratios of the counts, where they have to be."""
    counts = output.frame_errors, output.bit_errors
    pairs = zip(counts, [output.frame_rates[0], output.bit_rates[0] * output.bits], strict=True)
    per_unit = output.frames / output.units
    return not output.bits or all(math.isclose(count, total * per_unit) for count, total in pairs)


def _abridged(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _abridged(item) for name, item in value.items()}
    if isinstance(value, list) and len(value) > _LONGEST_LIST:
        return {"length": len(value), "sha256": _hash(_line(value).encode())}
    return [_abridged(item) for item in value] if isinstance(value, list) else value


@dataclass(frozen=True)
class Entry:
    """A finished point. `digests` pairs batch numbers with their digests; the first batch there
    has errors if any has. `bits` are counted in a batch, and hint at its cost. Each of the `rows`
    is an `Output`, or an `Estimate` in an entry from format 1, which names no `rule`."""

    key: str
    point: Any
    seed: int
    stop: list[int]
    code: str
    batches: int
    bits: int
    digests: list[list[Any]]
    rows: list[list[Any]]
    rule: str = ""

    @classmethod
    def of(cls, point: Point) -> "Entry":
        """The entry of a point that has just been simulated."""
        samples = dict([point.worst, point.last])
        return cls(
            key(point),
            _abridged(json.loads(point.identity.definition)),
            point.identity.seed,
            list(astuple(point.stop)),
            code(point),
            point.counted,
            point.last[1].frames * int(point.last[1].bits.max()),
            [[index, digest(counts)] for index, counts in samples.items()],
            _rounded(point.totals.outputs()),
            rule(),
        )

    @property
    def estimates(self) -> list[Estimate]:
        """With the intervals that today's code gives, if the entry has the sums for them."""
        if not self.rule:
            return [Estimate(*row) for row in self.rows]
        return estimates([Output(*row) for row in self.rows])

    @property
    def has_errors(self) -> bool:
        return any(frame_errors for _, frame_errors, *_ in self.rows)

    def __str__(self) -> str:
        definition = _line(self.point).replace('"', "")
        return f"{self.key} {definition[:150]}"

    def lines(self) -> list[str]:
        """A heading, with a checksum of the whole entry, and one line an output."""
        heading = {k: value for k, value in vars(self).items() if k != "rows" and value != ""}
        rows = list(map(_line, self.rows))
        checksum = _hash("\n".join([_line(heading), *rows]).encode())
        return [_line(heading | {"checksum": checksum}), *rows]


def to_bytes(entries: Iterable[Entry]) -> bytes:
    """A record's file. It names the matplotlib that draws the pictures beside it."""
    drawer = {"matplotlib": metadata.version("matplotlib")}
    heading = {"format": FORMAT_VERSION, "outputs": Output._fields} | drawer
    lines = [_line(heading), *(line for entry in entries for line in entry.lines())]
    return ("\n".join(lines) + "\n").encode()


def drawn_with(data: bytes) -> str:
    """The version of matplotlib that a record's file names; format 1 names none."""
    return json.loads(data.partition(b"\n")[0] or "{}").get("matplotlib", "")


def read(path: Path) -> Mapping[str, Entry]:
    """A record's entries by key; none, if there is no such file."""
    if not path.is_file():
        return {}
    lines = path.read_text("utf-8", "replace").splitlines()
    starts = [number for number, line in enumerate(lines) if number and line.startswith("{")]
    entries, start = {}, 0
    try:
        if (version := json.loads(lines[0])["format"]) not in range(1, FORMAT_VERSION + 1):
            raise SimulationError(
                f"the record {path} has format {version}, and this nearcap reads those up to "
                f"{FORMAT_VERSION}; upgrade nearcap"
            )
        for start, end in zip(starts, [*starts[1:], len(lines)], strict=False):
            heading, *rows = map(json.loads, lines[start:end])
            del heading["checksum"]
            entry = Entry(**heading, rows=rows)
            is_sound = all(_is_consistent(Output(*r)) if entry.rule else Estimate(*r) for r in rows)
            if not (rows and is_sound) or entry.lines() != lines[start:end]:
                raise ValueError
            entries[entry.key] = entry
    except (ValueError, KeyError, TypeError, IndexError, ZeroDivisionError):
        raise SimulationError(
            f"the record {path} was changed or damaged in the entry at line {start + 1}; "
            "restore it, or write it anew with `nearcap figures`"
        ) from None
    return entries
