"""A notebook's link to its parameters, its simulator, its files and its ledger."""

import base64
import html
import inspect
import json
import os
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from matplotlib.figure import Figure

from nearcap import _checks, _files, _source
from nearcap.errors import InputError
from nearcap.montecarlo import Experiment, Simulator, Stop, record
from nearcap.montecarlo.curves import Curve
from nearcap.montecarlo.recorded import Recorder, Replayer, Updater
from nearcap.montecarlo.simulator import RUNNER_VARIABLE
from nearcap.montecarlo.verification import Verifier
from nearcap_book import claims, locations, plots, provenance, standings, text
from nearcap_book.comparisons import Comparison
from nearcap_book.drawing import Plot
from nearcap_book.items import ITEM_NAME, KEPT_RECORD, RECORD_USE
from nearcap_book.motion import Scene
from nearcap_book.parameters import ChapterParameters, chapter_model
from nearcap_book.standings import Contest

T = TypeVar("T")
Words = str | Callable[[], str]
# Such a link leads nowhere from a notebook that a reader has downloaded.
_LINK_INTO_BOOK = re.compile(r"\[([^][]*)\]\((?!\w+:)[\w./-]+\.(?:md|ipynb|html)(?:#[^)\s]*)?\)")


def _display(bundle: dict[str, str], **options: Any) -> None:
    from IPython.display import display

    if "text/markdown" in bundle and not os.environ.get(RUNNER_VARIABLE):
        bundle = {kind: _LINK_INTO_BOOK.sub(r"\1", words) for kind, words in bundle.items()}
    display(bundle, raw=True, **options)


def _described(option: str, code: Any, x: float) -> Experiment:
    return code.at(**{option: x})


def _title(name: str, kind: str) -> str:
    if not ITEM_NAME.fullmatch(name):
        raise InputError(f"name must be like fig03, table1 or extra_name, got {name!r}")
    if name.startswith("extra_"):
        return f"Extra {kind.lower()}"
    return f"{kind} {int(name.removeprefix('fig').removeprefix('table'))}"


class Chapter:
    """A notebook's parameters and simulator, and the way it shows and saves its results.

    Parameters
    ----------
    paper : str
        The paper's name, such as "sc_ldgm".
    namespace : mapping
        The notebook's `globals()`, which hold the values of its parameters cell.

    Attributes
    ----------
    parameters : ChapterParameters
        Those values, checked. Their class is the paper's own `Parameters`.
    simulator : nearcap.montecarlo.Simulator
        It has their seed, workers, cache and scheduler. At the full profile it reuses the
        recorded points.
    """

    def __init__(self, paper: str, namespace: Mapping[str, Any]) -> None:
        released = sys.modules.get(_source.RELEASED)  # a saved notebook's imports have loaded it
        model = (released and released.adapt(namespace)) or chapter_model(paper)
        given = {name: namespace[name] for name in model.model_fields if name in namespace}
        self.parameters: ChapterParameters = model.read(given)
        chosen = self.parameters
        if chosen.out:
            locations.refuse_committed_figures(Path(chosen.out), "in a notebook")
            _files.require_writable_folder("out", Path(chosen.out))
        self._claims: dict[str, dict[str, str]] = {}
        self._errata: dict[str, dict[str, str]] = {}
        self._captions: dict[str, dict[str, str]] = {}
        self._notices_printed = 0
        self._is_ledger_shown = False
        self._origin = ""  # where the simulated points come from
        self._withheld = ""  # why conclusions are left out, once one has been
        use, kept = namespace.get(RECORD_USE), namespace.get(KEPT_RECORD)
        self.simulator = self._simulator(paper, use, kept)
        self._show_note()

    def _simulator(self, paper: str, use: str | None, kept: str | None) -> Simulator:
        chosen = self.parameters
        settings = (
            chosen.seed,
            chosen.workers or None,
            chosen.cache or None,
            chosen.scheduler or None,
        )
        if chosen.profile == "quick":
            self._origin = provenance.QUICK
            return Simulator(*settings)
        if use == "write":
            entries = record.read(Path(kept)) if kept else {}
            return Recorder(partial(self._save, record.FILE_NAME), *settings, kept=entries)
        entries = record.read(locations.COMMITTED_FIGURES / paper / record.FILE_NAME)
        if use == "verify":
            return Verifier(entries, *settings)
        self._origin = provenance.describe(Counter(), [])
        if use == "update":
            return Updater(partial(self._save, record.FILE_NAME), entries, self._report, *settings)
        return Replayer(entries, self._report, *settings)

    def _show_in_place(self, place: str, markdown: str, update: bool = False) -> None:
        bundle = {"text/markdown": markdown, "text/plain": markdown}
        _display(bundle, display_id=f"{place}-{id(self)}", update=update)

    def _show_note(self, update: bool = False) -> None:
        # The runs that write or verify the record are the book's own, and need no note.
        if words := f"{self._origin} {self._withheld}".strip():
            self._show_in_place("run-note", f'<span class="run-note"></span>{words}', update)

    def _report(self, origins: Counter[str], notices: list[str]) -> None:
        for notice in notices[self._notices_printed :]:
            print(f"note: {notice}", file=sys.stderr, flush=True)
        self._notices_printed = len(notices)
        self._origin = provenance.describe(origins, notices)
        self._show_note(update=True)

    def pick(self, quick: T, full: T) -> T:
        """Choose a sample size or a grid by the profile of this run.

        Parameters
        ----------
        quick, full
            The value for each profile.

        Returns
        -------
        One of the two.
        """
        return full if self.parameters.profile == "full" else quick

    def rng(self, purpose: str) -> np.random.Generator:
        """Make a random stream that does not depend on which other cells have run.

        Parameters
        ----------
        purpose : str
            Any name. The stream depends only on it and on the seed.

        Returns
        -------
        numpy.random.Generator
        """
        return np.random.default_rng([self.parameters.seed, *purpose.encode()])

    def curves(
        self,
        codes: Iterable[T],
        points: Iterable[float] | Callable[[T], Iterable[float]],
        experiment: str | Callable[[T, float], Experiment],
        stop: Stop | Callable[[T, float], Stop],
        label: str = "",
    ) -> list[Curve[T]]:
        """Simulate each code at each channel point, all in one run.

        Parameters
        ----------
        codes : iterable
            Descriptions (`nearcap.codes.Code`), or any objects that `experiment` takes.
        points : iterable of float, or function of a code
            The channel parameters.
        experiment : str, or function of a code and a point
            For descriptions, what the points are, such as "ebn0" (in dB) or "erasure". Otherwise
            a function that returns the `Experiment`.
        stop : Stop, or function of a code and a point
            The stopping rule.
        label : str, optional
            The name of the progress bar.

        Returns
        -------
        list of Curve
            One per code, with its points in increasing order.
        """
        if isinstance(experiment, str):
            experiment = partial(_described, experiment)
        shared = [] if callable(points) else sorted(points)
        grids = [(code, sorted(points(code)) if callable(points) else shared) for code in codes]
        pairs = [(code, x) for code, grid in grids for x in grid]
        stops = [stop(*pair) if callable(stop) else stop for pair in pairs]
        found = iter(self.simulator.run([experiment(*pair) for pair in pairs], stops, label))
        return [Curve(code, grid, [next(found) for _ in grid]) for code, grid in grids]

    def say(self, markdown: str) -> None:
        """Show computed text that is true for every run. Use `conclude` for any other.

        Parameters
        ----------
        markdown : str
            The text.
        """
        _display({"text/markdown": markdown, "text/plain": markdown})

    def changes(self, uses: Iterable[str] | None = None) -> list[str]:
        """List the parameters in which this run departs from the paper.

        Parameters
        ----------
        uses : iterable of str, optional
            The parameters to look at; by default all.

        Returns
        -------
        list of str
            Their names.
        """
        known = type(self.parameters).model_fields
        used = known if uses is None else [_checks.known_name("parameter", n, known) for n in uses]
        return [parameter for parameter in self.parameters.changed() if parameter in used]

    def conclusion(
        self, words: Words, uses: Iterable[str] | None = None, sampled: bool = True
    ) -> str:
        """Return a sentence only in the run that it was written for.

        Any other run says once, at its top, that it leaves conclusions out.

        Parameters
        ----------
        words : str, or function that returns it
            Markdown. A function is called only in that run, and so may rely on its results.
        uses : iterable of str, optional
            The parameters that must have the paper's values; by default all.
        sampled : bool, default True
            Whether the words rest on random samples. The run must then also have the full profile
            and the default seed.

        Returns
        -------
        str
            The words, or "".
        """
        if self.changes(uses) or (sampled and not self.parameters.has_the_books_samples()):
            if not self._withheld:
                self._withheld = provenance.withheld(self.parameters)
                self._show_note(update=bool(self._origin))
            return ""
        return words() if callable(words) else words

    def conclude(
        self, words: Words, uses: Iterable[str] | None = None, sampled: bool = True
    ) -> None:
        """Show a `conclusion` as a paragraph of the page.

        Parameters
        ----------
        words, uses, sampled
            As for `conclusion`.
        """
        if shown := self.conclusion(words, uses, sampled):
            self.say(inspect.cleandoc(shown))

    def summary(self, words: Words) -> None:
        """Conclude with what we found about the paper, which the book shows atop the chapter.

        Parameters
        ----------
        words : str, or function that returns it
            A few sentences of Markdown. They are a `conclusion`, and go to `summary.csv`.
        """
        if shown := " ".join(self.conclusion(words).split()):
            self._save("summary.csv", [{"found": shown}])
            self.say(f"**What we found.** {shown}")

    def _save(self, name: str, content: bytes | Sequence[text.Row]) -> None:
        if self.parameters.out:
            data = content if isinstance(content, bytes) else text.to_csv(content).encode()
            _files.write_files({Path(self.parameters.out, name): data})

    def _caption(
        self, name: str, title: str, caption: str, alt: str, topic: str, headers: str = ""
    ) -> str:
        caption = " ".join(caption.split())
        caption += provenance.QUICK_CAPTION * (self.parameters.profile == "quick")
        fields = {"title": title, "caption": caption, "alt": alt, "headers": headers}
        self._captions[name] = {"name": name} | fields | {"topic": topic}
        self._save("captions.csv", list(self._captions.values()))
        return f'<span id="caption-{name}" class="caption-label">**{title}.**</span> {caption}'

    def figure(
        self,
        name: str,
        figure: Figure | Plot,
        caption: str,
        alt: str,
        rows: Sequence[text.Row] = (),
        topic: str = "",
    ) -> None:
        """Show a figure, and save it with the numbers that it plots.

        Parameters
        ----------
        name : str
            Like "fig03" for a figure of the paper, or "extra_name" for one of ours.
        figure : Plot or matplotlib.figure.Figure
            Its axes are widened to show every simulated point, and no legend covers its data.
        caption : str
            Markdown.
        alt : str
            Plain text that tells a reader who cannot see the figure what it shows.
        rows : sequence of dict, optional
            The rows of its CSV, after those that a `Plot` has kept.
        topic : str, optional
            A few plain words that name it in the index and the gallery.
        """
        title, alt = _title(name, "Figure"), " ".join(alt.split())
        if isinstance(figure, Plot):
            rows, figure = [*figure.rows, *rows], figure.figure
        images = {kind: plots.render(figure, kind) for kind in ["svg", *self.parameters.formats]}
        for kind in self.parameters.formats:
            self._save(f"{name}.{kind}", images[kind])
        if rows:
            self._save(f"{name}.csv", rows)
        source = "data:image/svg+xml;base64," + base64.b64encode(images["svg"]).decode()
        image = f'<img id="{name}" class="book-figure" alt="{html.escape(alt)}" src="{source}">'
        _display({"text/html": image, "text/plain": alt})
        self.say(self._caption(name, title, caption, alt, topic))

    def motion(self, scene: Scene, caption: str, alt: str) -> None:
        """Show the chapter's moving picture.

        It writes no file: the page carries the trace, which the book offers as a CSV.

        Parameters
        ----------
        scene : Scene
            The picture.
        caption, alt : str
            As for `figure`.
        """
        alt = " ".join(alt.split())
        _display({"text/html": scene.html(alt), "text/csv": scene.trace(), "text/plain": alt})
        label = '<span id="caption-extra_motion" class="caption-label">**In motion.**</span>'
        self.say(f"{label} {' '.join(caption.split())}")

    def table(
        self,
        name: str,
        rows: Sequence[text.Row],
        caption: str,
        headers: Mapping[str, str] | None = None,
        maths: bool = False,
        title: str = "",
        topic: str = "",
    ) -> None:
        """Show a table, and save it as CSV.

        Parameters
        ----------
        name : str
            Like "table1" for a table of the paper, or "extra_name" for one of ours.
        rows : sequence of dict
            The values of each row, by column.
        caption : str
            Markdown.
        headers : mapping, optional
            The columns to show, with their headings in Markdown. The CSV has all columns.
        maths : bool, default False
            Whether a cell has TeX between dollar signs. All else in a cell is plain text.
        title : str, optional
            Replaces a title like "Table 1".
        topic : str, optional
            As for `figure`.
        """
        usual_title = _title(name, "Table")
        self._save(f"{name}.csv", rows)
        shown = json.dumps(dict(headers or {}), ensure_ascii=False)
        heading = self._caption(name, title or usual_title, caption, "", topic, shown)
        self.say(f"{heading}\n\n{text.show_rows(rows, headers, maths)}")

    def judge(self, *groups: Iterable[claims.Claim]) -> None:
        """Enter claims in the ledger, `claims.csv`, and show their verdicts.

        A claim is undecided if this run changes a parameter that it uses.

        Parameters
        ----------
        *groups : iterable of Claim
            What the paper's judging functions yield.
        """
        for group in groups:
            for claim in group:
                self.say(claims.sentence(self._enter(claim)))

    def _enter(self, claim: claims.Claim) -> dict[str, str]:
        if changed := self.changes(claim.uses):
            claim = replace(
                claim,
                found=f"We do not judge it, because this run changes {text.listed(changed)}.",
                comparison=Comparison(None, ""),
                matters="",
                how="",
                after_data=False,
            )
        self._claims[claim.id] = row = claim.row()
        self._save("claims.csv", list(self._claims.values()))
        if claim.erratum and row["verdict"] == "differs":
            parts = {name: " ".join(part.split()) for name, part in asdict(claim.erratum).items()}
            self._errata[claim.id] = {"id": claim.id, "where": row["where"]} | parts
            self._save("errata.csv", list(self._errata.values()))
        if self._is_ledger_shown:
            self._show_in_place("ledger", self._ledger_text(), update=True)
        return row

    def standings(self, contests: Sequence[Contest], caption: str) -> None:
        """Show the chapter's comparisons with their costs and commands, and save `standings.csv`.

        Parameters
        ----------
        contests : sequence of Contest
            The first is the chapter's main task, which the book's overview shows.
        caption : str
            Markdown, for the figure `extra_standings`.
        """
        rows = [row for contest in contests for row in contest.rows(self.parameters.seed)]
        self._save(standings.FILE_NAME, rows)
        figure = standings.draw(standings.by_task(rows))
        self.figure(
            "extra_standings", figure, caption, standings.described(rows), rows, "The comparison"
        )
        self.say(standings.details(rows))

    def answer(self, how_good: Words, better: Words, in_short: Words = "") -> None:
        """Conclude how good the paper's code is and how to improve it, and save `answer.csv`.

        Parameters
        ----------
        how_good, better : str, or function that returns it
            A short sentence of Markdown each. They are a `conclusion`.
        in_short : str, or function that returns it, optional
            The chapter's one sentence beside the book's overview.
        """
        given = {"how_good": how_good, "better": better, "in_short": in_short}
        row = {name: " ".join(self.conclusion(words).split()) for name, words in given.items()}
        if any(row.values()):
            self._save("answer.csv", [row])
            self.say(
                f"**How good is it?** {row['how_good']}\n\n**Can it be improved?** {row['better']}"
            )

    def ledger(self) -> None:
        """Show all claims, folded under their totals. A claim that is judged later joins them."""
        self._show_in_place("ledger", self._ledger_text())
        self._is_ledger_shown = True

    def _ledger_text(self) -> str:
        entries = list(self._claims.values())
        verdicts = [entry["verdict"] for entry in entries]
        counts = ", ".join(f"{verdicts.count(word)} {claims.badge(word)}" for word in claims.WORDS)
        return text.folded(f"All claims: {counts}", claims.ledger(entries))
