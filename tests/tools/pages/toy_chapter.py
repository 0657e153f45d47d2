"""A chapter small enough to run in a test, made with the real `Chapter`."""

from unittest import mock

import nbformat
from nbformat import v4

from nearcap_book import chapter as chapter_module
from nearcap_book import new_figure
from nearcap_book.claims import Claim, Erratum
from nearcap_book.comparisons import printed_number
from nearcap_book.parameters import ChapterParameters

AWKWARD = "a|b *c* <i>d</i> costs $5 or $6 or $7"
HEADERS = {f"column_{i}": f"Heading {i}" for i in range(1, 15)} | {"f": "$f$"}


def _figure(chapter):
    figure, axes = new_figure(size=(6, 3))
    axes.plot([0, 1], [0, 1])
    caption, alt = r"The line $y = \sqrt{x^2}$.", 'A "line" <rising>'
    chapter.figure("fig01", figure, caption, alt, [{"x": 0, "y": 0.0}, {"x": 1, "y": 1.0}])


def _diagram(chapter):
    chapter.figure("extra_empty", new_figure(size=(3, 2))[0], "No data.", "Empty axes")


def _table(chapter):
    rows = [{f"column_{i}": 1 / (i + j) for i in range(1, 15)} | {"f": "$x^2$"} for j in range(3)]
    chapter.table("table1", rows, "A wide table.", HEADERS, maths=True)


def _claims(chapter):
    chapter.claim("plain", "Fig. 1", "The line rises", "rises", "slope 1", True)
    chapter.claim("deep", "Example 2", "The tail is low", 1e-6, 1e-6, chapter.pick(None, True))
    chapter.claim("open", "Remark 3", "It goes on for ever", "always", "up to 10", None)
    chapter.claim("wrong", "Lemma 4", AWKWARD, 0.25, 0.5, False)
    erratum = Erratum("The slope is wrong", r"It is $\lambda$.", "Take $x=1$.", "The sign.")
    wrong = printed_number(1, "2")
    chapter.judge([Claim("slope", "(5)", "$y=2x$", "2", "1", wrong, kind="error", erratum=erratum)])
    chapter.ledger()


def _holding(chapter):
    chapter.claim("alone", "Fig. 2", "The line is straight", "straight", "no bend", True)


def _findings(chapter):
    chapter.say("**Found:** the line rises.")


def execute(profile, out=""):
    """The executed notebook; with `out`, its files too."""
    with (
        mock.patch.object(chapter_module, "chapter_model", return_value=ChapterParameters),
        mock.patch("IPython.display.display"),
    ):
        chapter = chapter_module.Chapter("toy", {"profile": profile, "out": str(out)})
    terms = " + ".join(f"x_{{{i}}}" for i in range(30))
    cells = [
        v4.new_markdown_cell(
            "# A toy chapter\n\nIt follows [Nearcap](../pages/bibliography.md#toy_lines) "
            "and the [primer](../pages/primer.md)."
        ),
        v4.new_code_cell("slope = 1", metadata={"tags": ["parameters"]}),
        v4.new_code_cell(f"profile = {profile!r}", metadata={"tags": ["injected-parameters"]}),
        v4.new_markdown_cell(f"## Wide formulas\n\nInline, ${terms}$, and\n\n$$\n{terms}\n$$"),
        v4.new_code_cell("prepare", metadata={"tags": ["hide-input"]}),
    ]
    for step in (_diagram, _figure, _table, _holding, _claims, _findings):
        with mock.patch("IPython.display.display") as display:
            step(chapter)
        outputs = [v4.new_output("display_data", call.args[0]) for call in display.call_args_list]
        tags = ["findings", "remove-input"] if step is _findings else ["hide-input"]
        cells.append(v4.new_code_cell(step.__name__, outputs=outputs, metadata={"tags": tags}))
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return v4.new_notebook(cells=cells, metadata=nbformat.from_dict({"kernelspec": kernel}))
