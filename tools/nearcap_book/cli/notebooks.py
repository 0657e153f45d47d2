"""The commands that execute notebooks."""

from pathlib import Path
from typing import Any

import click

from nearcap.errors import InputError
from nearcap_book.cli import options

_MOST_SWEPT = 32  # each is a whole run, and all must fit on one page
_PROFILES = click.Choice(["quick", "full"])
_formats = click.option(
    "--format",
    "formats",
    type=click.Choice(["svg", "pdf", "png"], case_sensitive=False),
    multiple=True,
    callback=lambda context, option, extra: tuple(dict.fromkeys(["svg", *extra])) if extra else (),
    help="Write figures in this format too. May be repeated.",
)
_only = click.option(
    "--only",
    multiple=True,
    metavar="NAMES",
    callback=lambda context, option, lists: " ".join(lists).replace(",", " ").split(),
    help="Just these figures and tables, as in fig03,table1; `paper` names the whole first part.",
)


@click.command()
@click.option("--profile", type=_PROFILES, help="[default: full, or quick with another seed]")
@click.option("--out", type=options.FOLDER, metavar="DIR", default="_build", show_default=True)
@options.simulation
def book(out: Path, **settings: Any) -> None:
    """Execute every notebook and build the book in DIR/html.

    The full profile reuses the recorded points; the quick one, or another seed, simulates them
    afresh. At the default seed, a verdict unlike the committed one fails the command.
    """
    from nearcap import _files
    from nearcap_book import audit, locations, runner, site
    from nearcap_book.parameters import BOOK_SEED, ChapterParameters

    given = options.given(settings)
    is_usual_seed = ChapterParameters.read(given).seed == BOOK_SEED
    profile = given.setdefault("profile", "full" if is_usual_seed else "quick")
    chapters = {paper: runner.read_parameters(paper, given) for paper in locations.papers()}
    common = ChapterParameters.read(given)
    jobs = [runner.Job(name, chapters.get(name, common)) for name in locations.notebooks()]
    locations.refuse_committed_figures(out, "for a book")
    _files.require_writable_folder("out", out)
    site.require_replaceable(out / "html")
    executions = dict(zip(locations.notebooks(), runner.execute_together(jobs), strict=True))
    others = {name: executions.pop(name) for name in list(executions) if name not in chapters}
    site.build_book(executions, out / "html", **others)
    click.echo(f"The book is at {out / 'html' / 'index.html'}", err=True)
    changes = []
    for paper in chapters if is_usual_seed else []:
        execution = executions[paper]
        changes += audit.verdict_changes(paper, execution, profile)
        names = audit.changed_files(locations.COMMITTED_FIGURES / paper, execution.files)
        if profile == "full" and names:
            click.echo(f"note: unlike those in figures/{paper}: {', '.join(names)}", err=True)
    if changes:
        raise click.ClickException("\n".join(["verdicts differ from those in figures/", *changes]))


@click.command()
@click.argument("papers", nargs=-1, metavar="[PAPER]...")
@click.option(
    "--seconds",
    default="10",
    metavar="S",
    show_default=True,
    help="Time to spend on each paper, beyond one point of each kind.",
)
@options.simulation
def verify(papers: tuple[str, ...], seconds: str, **settings: Any) -> None:
    """Check the record of some papers, or of all, by simulating a sample of it again.

    It fails if a count differs, or if a file under figures/ is not what the notebooks make.
    """
    from nearcap_book import audit, locations, runner

    allowed = audit.Allowance.read({"seconds": seconds}).seconds
    given = options.given(settings) | {"profile": "full"}
    chosen = {p: runner.read_parameters(p, given) for p in papers or locations.papers()}
    for paper, values in chosen.items():
        _refuse_edited_cell(paper, values, "to verify the record")
    reports, faults = audit.verify(chosen, allowed), []
    for paper, report in reports.items():
        click.echo(
            f"{paper}: of {report.points} points, {report.replayed} had a batch replayed and "
            f"{report.whole} were redone whole; {len(report.faults) or 'no'} faults"
        )
    if not papers:
        reports["figures"] = audit.verify_top_folder()
    for paper, report in reports.items():
        for note in report.notes:
            click.echo(f"{paper}: {note}")
        faults += [f"{paper}: {fault}" for fault in report.faults[:10]]
    if faults:
        raise click.ClickException("\n".join(["the record or the figures do not hold", *faults]))


def _refuse_edited_cell(paper: str, values: Any, purpose: str) -> None:
    if changed := values.changed():
        edits = ", ".join(f"{name} = {value!r}" for name, value in changed.items())
        raise InputError(
            f"the parameters cell of {paper} must hold the paper's values {purpose}, got {edits}; "
            "restore the cell, or run it with `nearcap run`"
        )


@click.command()
@click.argument("papers", nargs=-1, metavar="[PAPER]...")
@click.option("--profile", type=_PROFILES, default="full", show_default=True)
@click.option(
    "--out",
    type=options.FOLDER,
    metavar="DIR",
    help="[default: figures, or _build/figures for the quick profile]",
)
@_only
@click.option("--reuse", is_flag=True, help="Keep the recorded points that still replay.")
@_formats
@options.simulation
def figures(
    papers: tuple[str, ...], out: Path | None, only: list[str], reuse: bool, **settings: Any
) -> None:
    """Rebuild the figures, tables and claims of some papers, or of all, in DIR/PAPER.

    It simulates every point and never reads the record. The full profile writes it. With --only
    it simulates the points of those figures and tables, and keeps the rest of the record. With
    --reuse it reuses recorded points as `nearcap book` does, and simulates only the others.
    """
    from nearcap import _files
    from nearcap_book import locations, publish, runner

    given = options.given(settings)
    chosen = {p: runner.read_parameters(p, given) for p in papers or locations.papers()}
    if only and len(papers) != 1:
        raise InputError(f"--only must go with exactly one PAPER, got {len(papers)}")
    if only and reuse:
        raise InputError("give at most one of --only and --reuse, got both")
    is_quick = settings["profile"] == "quick"
    out = out or Path("_build/figures" if is_quick else "figures")
    for paper, values in chosen.items():
        _files.require_writable_folder("out", out / paper)
        if is_quick:
            locations.refuse_committed_figures(out / paper, "at the quick profile")
        if locations.is_committed(out / paper):
            _refuse_edited_cell(paper, values, "to rebuild the committed figures")
    for paper, values in chosen.items():
        if only:
            publish.write_items(paper, values, only, out)
        else:
            publish.write_figures(paper, values, out, reuse)
        publish.write_overview(out)
        click.echo(f"The figures are in {out / paper}", err=True)


@click.command()
@click.argument("paper")
@options.named_values
@click.option("--out", type=options.FOLDER, metavar="DIR", required=True, help="Gets the results.")
@_only
@click.option(
    "--sweep",
    nargs=2,
    metavar="NAME LIST",
    help="Run once for each value of a parameter, and show the figures side by side.",
)
@click.option("--profile", type=_PROFILES, help="[default: quick]")
@_formats
@options.simulation
def run(
    paper: str,
    pairs: list[tuple[str, str]],
    file: Path | None,
    out: Path,
    only: list[str],
    sweep: tuple[str, str] | None,
    **settings: Any,
) -> None:
    """Run one notebook with changed parameters.

    DIR gets the executed notebook, its page in html/, the figures and CSVs, and run.json, which
    records the parameters, the seed and the versions. `-f DIR/run.json` repeats the run.
    With --sweep, each value gets a folder in DIR, and all share the page.
    """
    from nearcap_book import locations, reruns, runner

    recorded = reruns.recorded_parameters(paper, file) if file and file.suffix == ".json" else None
    given = recorded | options.collect(pairs, None) if recorded else options.collect(pairs, file)
    given |= options.given(settings)
    swept = sweep[0].replace("-", "_") if sweep else ""
    if swept in options.collect(pairs, None) | options.given(settings):
        raise InputError(f"give {swept} either with --sweep or on its own, got both")
    changes = [{swept: value} for value in _sweep_values(paper, swept, sweep[1])] if sweep else [{}]
    chosen = [runner.read_parameters(paper, given | change) for change in changes]
    if chosen[0].out:
        raise InputError(f"out must be given as --out, got the parameter {chosen[0].out!r}")
    locations.refuse_committed_figures(out, "for a run")
    reruns.write(paper, chosen, only, out, swept)
    click.echo(f"The page is at {out / 'html' / 'index.html'}", err=True)


def _sweep_values(paper: str, name: str, values: str) -> list[Any]:
    from nearcap_book import reruns
    from nearcap_book.parameters import chapter_model

    if name in reruns.SETTINGS:
        raise InputError(f"--sweep must name a parameter that changes results, got {name!r}")
    found = chapter_model(paper).read_list(name, values)
    if not 1 <= len(found) <= _MOST_SWEPT:
        raise InputError(f"--sweep must have 1 to {_MOST_SWEPT} values, got {len(found)}")
    return found
