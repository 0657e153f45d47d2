from importlib import resources

import jinja2
import pytest

from nearcap_book import claims
from nearcap_book.comparisons import printed_number
from nearcap_book.wording import Wording

ENTRIES = r"""
slope:
  id: slope-<< number >>
  where: (5)
  says: The paper says that $y = \frac{{x}}{2}$ has the slope 0.50.
  printed: 0.50
  found: We get << ours | f(".3f") >>.
  matters: <% if holds %>Its lines are right.<% else %>Its lines are too flat.<% endif %>
  uses: [n]
  kind: error
  after_data: true
  erratum:
    title: The slope
    corrected: It is << ours | number >>.
    demonstration: Take $x = 1$.
    survives: The sign.
misspelt: {where: a, says: b, printed: c, found: d, maters: e}
"""


@pytest.fixture
def claim(tmp_path, monkeypatch):
    (tmp_path / "claims.yaml").write_text(ENTRIES)
    monkeypatch.setattr(resources, "files", {"nearcap_papers.toy": tmp_path}.get)
    return Wording("toy")


def slope(claim, ours):
    return claim("slope", printed_number(ours, claim.printed("slope")), number=1, ours=ours)


def test_the_words_follow_the_values_and_the_verdict(claim):
    right, wrong = slope(claim, 0.501), slope(claim, 0.51)
    assert (right.id, right.uses, right.after_data, right.erratum) == ("slope-1", ["n"], True, None)
    assert right.row()["recomputed"].startswith("We get 0.501. Its lines are right. Rule: Our")
    assert wrong.matters == "Its lines are too flat." and wrong.erratum.corrected == "It is 0.51."


def test_a_verdict_shows_its_story_and_folds_its_rule(claim):
    story, fold = claims.sentence(slope(claim, 0.51).row()).split("<details")
    assert story.strip().endswith("the slope 0.50. We get 0.510. Its lines are too flat.")
    assert "“0.50”. Our result is not right to the last printed digit." in fold


def test_a_missing_value_and_a_misspelt_key_are_errors(claim):
    with pytest.raises(jinja2.UndefinedError, match="number"):
        claim("slope", printed_number(1, "1"), ours=1)
    with pytest.raises(ValueError, match="did you mean 'matters'"):
        claim("misspelt", printed_number(1, "1"))
