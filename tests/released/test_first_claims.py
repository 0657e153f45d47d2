"""How saved notebooks judge claims. It runs in a process of its own, as it changes `Chapter`."""

from nearcap_book import text
from processes import output

PROGRAM = """
import sys
from nearcap import book

chapter = book.Chapter("ara", {"out": sys.argv[1], "workers": 1})
findings = {
    "below": book.below((1, 2), (3, 4)),
    "overlap": book.below((1, 2), (1.5, 4)),
    "above": book.below((1, 2), (0, 0.5)),
    "one-fails": book.all_of([None, False]),
    "no-findings": book.all_of([]),
    "inside": book.within((1, 2), 0, 3),
    "rounded": book.rounds_to(0.58496, "0.585"),
}
for name, finding in findings.items():
    chapter.claim(name, "Fig. 1", "It is so", 0.25, 0.5, finding)
assert {"Chapter", "with_interval"} <= set(book.__all__)
"""


def test_findings_become_verdicts(tmp_path):
    output("-c", PROGRAM, tmp_path)
    verdicts = [row["verdict"] for row in text.read_csv(tmp_path / "claims.csv")]
    assert verdicts == ["holds", "undecided", "differs", "differs", "undecided", "holds", "holds"]
