"""Every chapter with a reader's own parameters, held to the rules for what a rerun may show.

Plain `pytest` passes over this file, which takes minutes; `make check-reruns` runs it, and
`make check-reruns SEED=2` draws other parameters. Each paper has a `reruns.yaml` beside its tests:

    small: {depth: 0.1}            parameters that make every run cheap
    runs:
      - draw: {rho: [0.02, 0.05]}  one choice is drawn for each name
        only: [fig09]              else the whole chapter runs
        columns: {fig09: {L: blocks}}   in simulated rows, L must hold just that parameter
        waterfalls: [fig09]        every simulated curve of these figures must fall
"""

import math
import os
import random
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml

from figure_checks import drawn_curves, mismatches
from nearcap_book import locations, runner, standings, text
from nearcap_book.parameters import ChapterParameters, chapter_model

SEED = os.environ.get("RERUN_SEED") or "1"
LEAST_FALL = 30
NOT_A_NUMBER = r"(?<![\w\\-])(?:nan|-?inf|None)(?![\w-])|np\.float|<<|<%"
# "Not located" is a sentence's whole result. It is no amount, and takes no unit.
USED_AS_A_NUMBER = (
    r"\b(?:needs|carries|by|of|at|to|than|about|from|reaches|within) not located"
    r"|not located (?:dB|more|less|times|above|below|ahead|behind)\b|unknown number"
)


def cases():
    for paper in locations.papers():
        source = Path(__file__).with_name(paper) / "reruns.yaml"
        ranges = yaml.safe_load(source.read_text(encoding="utf-8"))
        for number, case in enumerate(ranges["runs"]):
            rng = random.Random(f"{SEED} {paper} {number}")
            drawn = {name: rng.choice(choices) for name, choices in case.get("draw", {}).items()}
            given = (ranges.get("small") or {}) | drawn
            yield pytest.param((paper, given, case), id=f"{paper}-{number}")


@dataclass
class Rerun:
    paper: str
    parameters: ChapterParameters
    case: dict
    files: dict[str, bytes]
    said: list[str]  # all computed text: sentences, captions, tables and the figures' descriptions

    def rows(self, name):
        return text.parse_csv(self.files.get(name, b""))


def rerun(paper, given, case):
    parameters = chapter_model(paper).read(given | {"workers": 1})
    execution = runner.execute(paper, parameters, case.get("only", ()))
    outputs = [output for cell in execution.notebook.cells for output in cell.get("outputs", [])]
    bundles = [output.get("data", {}) for output in outputs]
    said = [bundle.get("text/markdown") or bundle.get("text/plain", "") for bundle in bundles]
    said += [output.text for output in outputs if output.output_type == "stream"]
    return Rerun(paper, parameters, case, execution.files, said)


def turned_verdicts(run):
    recorded = text.read_csv(locations.COMMITTED_FIGURES / run.paper / "claims.csv")
    books = {row["id"]: row["verdict"] for row in recorded}
    for row in run.rows("claims.csv"):
        if row["verdict"] not in ("undecided", books.get(row["id"])):
            yield f"the claim {row['id']} became {row['verdict']}"


def wrong_totals(run):
    verdicts = Counter(row["verdict"] for row in run.rows("claims.csv"))
    ledgers = re.findall(r"All claims: (.*?)</summary>", "\n".join(run.said))
    if len(ledgers) != 1 and "only" not in run.case:
        yield f"the chapter shows {len(ledgers)} ledgers"
    for totals in ledgers:
        shown = {word: int(count) for count, word in re.findall(r"(\d+) <.*?>(\w+)<", totals)}
        if Counter(shown) != verdicts:
            yield f"the ledger shows {shown}, and claims.csv has {dict(verdicts)}"


def conclusions(run):
    yield from (f"it wrote {name}" for name in ("summary.csv", "answer.csv") if name in run.files)
    remarks = sum(words.count("leaves out the conclusions") for words in run.said)
    if remarks > 1 or (remarks == 0 and "only" not in run.case):
        yield f"it says {remarks} times that it leaves conclusions out"


def garbled_text(run):
    for words in run.said:
        prose = re.sub(r"```.*?```", "", words, flags=re.DOTALL)
        for found in re.finditer(f"{NOT_A_NUMBER}|{USED_AS_A_NUMBER}", prose):
            yield f"it says {prose[max(found.start() - 60, 0) : found.end() + 30]!r}"


def unsound_comparisons(run):
    for row in run.rows(standings.FILE_NAME):
        value, low, high = standings.numbers(row)
        if math.isinf(value) or low > value + 1e-9 or high < value - 1e-9:
            yield f"{row['code']} has the value {value}, with the interval {low} to {high}"
        if row["command"] and f"--seed {run.parameters.seed}" not in row["command"]:
            yield f"the command of {row['code']} lacks the seed"


def hidden_points(run):
    for name in [name for name in run.files if name.endswith(".svg")]:
        table = run.files.get(name.replace(".svg", ".csv"), b"")
        undrawn, unlisted = mismatches(run.files[name], table)
        if undrawn or unlisted:
            yield f"{name} leaves out {len(undrawn)} rows, and its CSV {len(unlisted)} markers"


def other_codes(run):
    for item, columns in run.case.get("columns", {}).items():
        simulated = [row for row in run.rows(f"{item}.csv") if row.get("frames")]
        for column, name in columns.items():
            asked = getattr(run.parameters, name)
            found = {float(row[column]) for row in simulated}
            if found != set(asked if isinstance(asked, list | tuple) else [asked]):
                yield f"{item} has {column} = {sorted(found)}, and {name} is {asked}"


def missed_waterfalls(run):
    for item in run.case.get("waterfalls", []):
        curves = drawn_curves(run.files[f"{item}.svg"])
        if not curves:
            yield f"{item} has no simulated curve"
        for curve in curves:
            rates = [rate for _, _, rate in curve]
            if max(rates) <= LEAST_FALL * min(rates):
                yield f"a curve of {item} only runs from {max(rates)} to {min(rates)}"


RULES = [
    turned_verdicts,
    wrong_totals,
    conclusions,
    garbled_text,
    unsound_comparisons,
    hidden_points,
    other_codes,
    missed_waterfalls,
]


@pytest.mark.parametrize("case", list(cases()))
def test_a_rerun_shows_only_what_is_true_of_it(case):
    run = rerun(*case)
    faults = [fault for rule in RULES for fault in rule(run)]
    assert not faults, "\n".join([f"with {run.parameters.changed()}", *faults])
