"""A chapter small enough to run in a test, made with the real `Chapter`."""

from unittest import mock

import nbformat
from nbformat import v4

from nearcap_book import chapter as chapter_module
from nearcap_book import new_figure
from nearcap_book.claims import Claim, Erratum
from nearcap_book.comparisons import Comparison, printed_number
from nearcap_book.parameters import ChapterParameters
from nearcap_book.site.paper import Paper

AWKWARD = "a|b *c* <i>d</i> costs $5"
HEADERS = {f"column_{i}": f"Heading {i}" for i in range(1, 15)} | {"f": "$f$"}
ABOUT = Paper(
    title="On lines",
    authors=("A. Nearcap", "B. Other"),
    citation="toy_lines",
    link="https://example.org/lines",
    idea="A line is *straight*.",
    figure="fig01",
    beyond="Beyond the paper: no line at all",
    order=("table1", "fig01"),
    anchors={"long-formulas": "wide-formulas", "extra_blank": "extra_empty"},
)


def _figure(chapter):
    figure, axes = new_figure(size=(6, 3))
    axes.plot([0, 1], [0, 1])
    caption, alt = r"The line $y = \sqrt{x^2}$.", 'A "line" <rising>'
    rows = [{"x": 0, "y": 0.0}, {"x": 1, "y": 1.0}]
    chapter.figure("fig01", figure, caption, alt, rows, topic="A rising line")


def _diagram(chapter):
    figure = new_figure(size=(3, 2))[0]
    chapter.figure("extra_empty", figure, "No data.", "Empty axes", topic="Nothing drawn")


def _table(chapter):
    rows = [{f"column_{i}": 1 / (i + j) for i in range(1, 15)} | {"f": "$x^2$"} for j in range(3)]
    chapter.table("table1", rows, "A wide table.", HEADERS, maths=True, topic="Fractions")


def _claim(name, where, statement, printed, finding):
    return Claim(name, where, statement, printed, "We checked.", Comparison(finding, ""))


def _claims(chapter):
    erratum = Erratum("The slope is wrong", r"It is $\lambda$.", "Take $x=1$.", "The sign.")
    wrong = printed_number(1, "2")
    chapter.judge(
        [
            _claim("plain", "Fig. 1", "The line rises", "rises", True),
            _claim("deep", "Example 2", "The tail is low", "1e-6", chapter.pick(None, True)),
            _claim("open", "Remark 3", "It goes on for ever", "always", None),
            _claim("wrong", "Lemma 4", AWKWARD, "0.25", False),
            Claim("slope", "(5)", "$y=2x$", "2", "1", wrong, kind="error", erratum=erratum),
        ]
    )


def _holding(chapter):
    chapter.judge([_claim("alone", "Fig. 2", "The line is straight", "straight", True)])


def _closing(chapter):
    chapter.summary("The line rises.")
    chapter.ledger()


def execute(profile, out=""):
    """The executed notebook; with `out`, its files too."""
    with (
        mock.patch.object(chapter_module, "chapter_model", return_value=ChapterParameters),
        mock.patch("IPython.display.display"),
    ):
        chapter = chapter_module.Chapter("toy", {"profile": profile, "out": str(out)})

    def text(markdown, *tags):
        return v4.new_markdown_cell(markdown, metadata={"tags": list(tags)})

    def code(source, *tags):
        return v4.new_code_cell(source, metadata={"tags": list(tags)})

    def run(step, *tags):
        with mock.patch("IPython.display.display") as display:
            step(chapter)
        cell = code(step.__name__, "hide-input", *tags)
        cell.outputs = [v4.new_output("display_data", c.args[0]) for c in display.call_args_list]
        return cell

    terms = " + ".join(f"x_{{{i}}}" for i in range(30))
    cells = [
        text(
            "# A toy chapter\n\nIt follows [Nearcap](../pages/bibliography.md#toy_lines) "
            "and the [primer](../pages/primer.md)."
        ),
        code("slope = 1", "parameters"),
        code(f"profile = {profile!r}", "injected-parameters"),
        text(f"## Wide formulas\n\nInline, ${terms}$, and\n\n$$\n{terms}\n$$"),
        code("prepare", "hide-input", "setup"),
        run(_figure, "fig01"),
        run(_table, "table1"),
        run(_holding, "table1"),
        run(_claims),
        text("## Exercises\n\nOur [own study](#the-authors-axes) needs none of them."),
        text("### Exercise 1: the slope\n\nFind it.", "exercise"),
        text("It is one.", "solution"),
        code("rise / run", "solution", "hide-input"),
        text("## The claims"),
        run(_closing),
        text("# Beyond the paper: no line at all\n\nIt lacks [the table](#table1).", "beyond"),
        text("## The authors' axes"),
        run(_diagram, "extra_empty"),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return v4.new_notebook(cells=cells, metadata=nbformat.from_dict({"kernelspec": kernel}))
