"""A notebook's link to its parameters, its simulator, its files and its ledger."""

import base64
import html
import inspect
import json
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
from nearcap.montecarlo.verification import Verifier
from nearcap_book import claims, locations, plots, provenance, standings, text
from nearcap_book.comparisons import Comparison
from nearcap_book.drawing import Plot
from nearcap_book.motion import Scene
from nearcap_book.parameters import ChapterParameters, chapter_model
from nearcap_book.standings import Contest

T = TypeVar("T")
Words = str | Callable[[], str]
ITEM_NAME = re.compile(r"fig\d\d|table\d|extra_[a-z0-9_]+")
RECORD_USE = "_record"  # the runner sets this name to "write", "update" or "verify"
KEPT_RECORD = "_kept"  # and this to the path of a record whose points "write" keeps


def _display(bundle: dict[str, str], **options: Any) -> None:
    from IPython.display import display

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
    """Made once in each notebook, from the paper's name and the notebook's `globals()`.

    `parameters` holds the checked values of the parameters cell, and `simulator` is a
    `Simulator` with their seed, workers, cache and scheduler. At the full profile, it takes the
    points that the committed record has from there.
    """

    def __init__(self, paper: str, namespace: Mapping[str, Any]) -> None:
        released = sys.modules.get(_source.RELEASED)  # a saved notebook's imports have loaded it
        model = (released and released.adapt(namespace)) or chapter_model(paper)
        given = {name: namespace[name] for name in model.model_fields if name in namespace}
        self.parameters: Any = model.read(given)
        chosen = self.parameters
        if chosen.out:
            locations.refuse_committed_figures(Path(chosen.out), "in a notebook")
            _files.require_writable_folder("out", Path(chosen.out))
        self._claims: dict[str, dict[str, str]] = {}
        self._errata: dict[str, dict[str, str]] = {}
        self._captions: dict[str, dict[str, str]] = {}
        self._notices_printed = 0
        self.simulator = self._simulator(paper, *map(namespace.get, [RECORD_USE, KEPT_RECORD]))

    def _simulator(self, paper: str, use: str | None, kept: str | None) -> Simulator:
        chosen = self.parameters
        given = chosen.workers or None, chosen.cache or None, chosen.scheduler or None
        settings = chosen.seed, *given
        if chosen.profile == "quick":
            self._note(provenance.QUICK)
            return Simulator(*settings)
        if use == "write":
            entries = record.read(Path(kept)) if kept else {}
            return Recorder(partial(self._save, record.FILE_NAME), *settings, kept=entries)
        entries = record.read(locations.COMMITTED_FIGURES / paper / record.FILE_NAME)
        if use == "verify":
            return Verifier(entries, *settings)
        self._note(provenance.describe(Counter(), []))
        if use == "update":
            return Updater(partial(self._save, record.FILE_NAME), entries, self._report, *settings)
        return Replayer(entries, self._report, *settings)

    def _note(self, markdown: str, update: bool = False) -> None:
        note = f'<span class="run-note"></span>{markdown}'
        bundle = {"text/markdown": note, "text/plain": note}
        _display(bundle, display_id=f"run-note-{id(self)}", update=update)

    def _report(self, origins: Counter[str], notices: list[str]) -> None:
        for notice in notices[self._notices_printed :]:
            print(f"note: {notice}", file=sys.stderr, flush=True)
        self._notices_printed = len(notices)
        self._note(provenance.describe(origins, notices), update=True)

    def pick(self, quick: T, full: T) -> T:
        """The value for the profile of this run."""
        return full if self.parameters.profile == "full" else quick

    def rng(self, purpose: str) -> np.random.Generator:
        """A random stream of its own for each purpose, whichever other cells have run."""
        return np.random.default_rng([self.parameters.seed, *purpose.encode()])

    def curves(
        self,
        codes: Iterable[T],
        points: Iterable[float] | Callable[[T], Iterable[float]],
        experiment: str | Callable[[T, float], Experiment],
        stop: Stop | Callable[[T, float], Stop],
        label: str = "",
    ) -> list[Curve[T]]:
        """Simulate `experiment(code, x)` for each code at each point, all in one run.

        For codes that are descriptions, `experiment` may just name the points, as "ebn0" does.
        The points may be a function of the code, and the stopping rule one of code and point.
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
        """Show computed text as part of the page."""
        _display({"text/markdown": markdown, "text/plain": markdown})

    def changes(self, uses: Iterable[str] | None = None) -> list[str]:
        """The parameters among `uses`, by default all, that this run has changed."""
        known = type(self.parameters).model_fields
        used = known if uses is None else [_checks.known_name("parameter", n, known) for n in uses]
        return [parameter for parameter in self.parameters.changed() if parameter in used]

    def conclusion(
        self, words: Words, uses: Iterable[str] | None = None, sampled: bool = True
    ) -> str:
        """`words` if this is the run that they were written for, and else nothing.

        That run changes no parameter in `uses`, by default all. If the words rest on `sampled`
        results, it also has the full profile and the usual seed. `words` may be a function, which
        is called only then, and so may rely on that run's results.
        """
        usual_seed = ChapterParameters.model_fields["seed"].default
        is_usual_sample = self.parameters.profile == "full" and self.parameters.seed == usual_seed
        if self.changes(uses) or (sampled and not is_usual_sample):
            return ""
        return words() if callable(words) else words

    def conclude(
        self, words: Words, uses: Iterable[str] | None = None, sampled: bool = True
    ) -> None:
        """Show a `conclusion` as a paragraph of the page. `words` are Markdown."""
        if shown := self.conclusion(words, uses, sampled):
            self.say(inspect.cleandoc(shown))

    def summary(self, words: Words) -> None:
        """Conclude with what we found about the paper, in a few sentences of Markdown.

        The book shows them at the top of the chapter.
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
        """Show and save a figure, and the `rows` of numbers that it plots; a `Plot` has its own.

        `name` is like "fig03" or "extra_name". `caption` is Markdown; `alt` is plain text that
        tells a reader who cannot see the figure what it shows. `topic` is a few plain words that
        name it in the index and the gallery.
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
        """Show a chapter's one moving picture, with a `caption` and `alt` as a figure has.

        It writes no file: the page carries the trace, which the book offers as a CSV.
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
        """Show a table and save it as CSV. `name` is like "table1" or "extra_name".

        `headers` maps the columns to show to their headings, in Markdown; the CSV has them all.
        Cells are plain text, except between dollar signs if `maths` is set. `title` replaces
        one like "Table 1", and `topic` is as for a figure.
        """
        usual_title = _title(name, "Table")
        self._save(f"{name}.csv", rows)
        shown = json.dumps(dict(headers or {}), ensure_ascii=False)
        heading = self._caption(name, title or usual_title, caption, "", topic, shown)
        self.say(f"{heading}\n\n{text.show_rows(rows, headers, maths)}")

    def claim(
        self,
        name: str,
        where: str,
        claim: str,
        printed: object,
        recomputed: object,
        holds: claims.Finding,
        uses: Iterable[str] | None = None,
    ) -> None:
        """Enter a claim that you have judged yourself in the ledger, and show its verdict.

        All text is plain. `recomputed` gives our result and the tolerance or interval that
        `holds` (True, False, or None if open) was computed from. The claim is undecided when
        a parameter in `uses` is not the paper's; by default it uses them all.
        """
        given = Comparison(None if holds is None else bool(holds), "")
        used = None if uses is None else list(uses)
        words = str(where), str(claim), str(printed), f"We get: {recomputed}"
        entry = claims.Claim(name, *words, given, uses=used)
        self.say(claims.sentence(self._enter(entry), text.plain))

    def judge(self, *groups: Iterable[claims.Claim]) -> None:
        """Enter the claims that a chapter's judging functions yield, and show their verdicts."""
        for group in groups:
            for claim in group:
                self.say(claims.sentence(self._enter(claim)))

    def _enter(self, claim: claims.Claim) -> dict[str, str]:
        if changed := self.changes(claim.uses):
            reason = f"We do not judge it, because this run changes {text.listed(changed)}."
            unjudged: dict[str, Any] = {"matters": "", "how": "", "after_data": False}
            claim = replace(claim, found=reason, comparison=Comparison(None, ""), **unjudged)
        self._claims[claim.id] = row = claim.row()
        self._save("claims.csv", list(self._claims.values()))
        if claim.erratum and row["verdict"] == "differs":
            parts = {name: " ".join(part.split()) for name, part in asdict(claim.erratum).items()}
            self._errata[claim.id] = {"id": claim.id, "where": row["where"]} | parts
            self._save("errata.csv", list(self._errata.values()))
        return row

    def standings(self, contests: Sequence[Contest], caption: str) -> None:
        """Show the figure `extra_standings` with its costs and commands, and save `standings.csv`.

        The first contest is the chapter's task, which the front page shows.
        """
        rows = [row for contest in contests for row in contest.rows(self.parameters.seed)]
        self._save(standings.FILE_NAME, rows)
        figure = standings.draw(standings.by_task(rows))
        self.figure(
            "extra_standings", figure, caption, standings.described(rows), rows, "The comparison"
        )
        self.say(standings.details(rows))

    def answer(self, how_good: str, better: str, in_short: str = "") -> None:
        """Show how good the paper's code is and how to improve it, in a short sentence each.

        `in_short` is the front page's one sentence: what the code does, and whether to use it.
        All three are Markdown.
        """
        given = {"how_good": how_good, "better": better, "in_short": in_short}
        row = {name: " ".join(words.split()) for name, words in given.items()}
        self._save("answer.csv", [row])
        good, better = row["how_good"], row["better"]
        self.say(f"**How good is it?** {good}\n\n**Can it be improved?** {better}")

    def ledger(self) -> None:
        """Show all claims entered so far, folded."""
        entries = list(self._claims.values())
        verdicts = [entry["verdict"] for entry in entries]
        counts = ", ".join(f"{verdicts.count(word)} {claims.badge(word)}" for word in claims.WORDS)
        self.say(text.folded(f"All claims: {counts}", claims.ledger(entries)))
