"""A chapter's claims in words. Code judges them; the paper's `claims.yaml` tells them."""

from collections.abc import Sequence
from functools import cached_property
from importlib import resources
from typing import Any

import jinja2
import yaml

from nearcap import _checks
from nearcap_book import claims, text
from nearcap_book.comparisons import Comparison

# Jinja's usual braces would clash with TeX's.
_TEMPLATES = jinja2.Environment(
    block_start_string="<%",
    block_end_string="%>",
    variable_start_string="<<",
    variable_end_string=">>",
    comment_start_string="<#",
    comment_end_string="#>",
    undefined=jinja2.StrictUndefined,
)
_TEMPLATES.filters.update(
    f=format,
    listed=text.listed,
    located=text.located,
    number=text.number,
    rate=claims.rate_text,
    span=text.span,
)
_SENTENCES = ("where", "says", "printed", "found")
_KEYS = (*_SENTENCES, "id", "matters", "how", "kind", "after_data", "uses", "erratum")


class Wording:
    """Makes the claims of a paper from their entries; docs/adding-a-paper.md has the format."""

    def __init__(self, paper: str) -> None:
        self._paper = paper

    @cached_property
    def _entries(self) -> dict[str, Any]:
        path = resources.files(f"nearcap_papers.{self._paper}") / "claims.yaml"
        source = path.read_text(encoding="utf-8")
        # This loader leaves every value as text, so that a printed 0.70 keeps its last digit.
        return yaml.load(source, getattr(yaml, "CBaseLoader", yaml.BaseLoader))

    def printed(self, name: str) -> str:
        """What the paper prints for a claim, to be compared with."""
        return self._entries[name]["printed"]

    def __call__(
        self, name: str, comparison: Comparison, /, uses: Sequence[str] | None = None, **values: Any
    ) -> claims.Claim:
        """The claim `name`. Its text may use the `values`, and `holds`, `differs`, `undecided`."""
        entry = self._entries[_checks.known_name("claim", name, self._entries)]
        for key in entry:
            _checks.known_name(f"key of the claim {name}", key, _KEYS)
        values |= {word: word == claims.verdict(comparison.finding) for word in claims.WORDS}

        def filled(words: str) -> str:
            is_template = "<<" in words or "<%" in words
            return _TEMPLATES.from_string(words).render(values) if is_template else words

        erratum = None
        if values["differs"] and entry.get("erratum"):
            parts = {part: filled(words) for part, words in entry["erratum"].items()}
            erratum = claims.Erratum(**parts)
        return claims.Claim(
            id=filled(entry.get("id", name)),
            where=filled(entry["where"]),
            statement=filled(entry["says"]),
            printed=filled(entry["printed"]),
            found=filled(entry["found"]),
            comparison=comparison,
            matters=filled(entry.get("matters", "")),
            how=filled(entry.get("how", "")),
            uses=entry.get("uses") if uses is None else uses,
            kind=filled(entry.get("kind", "")),
            after_data=filled(entry.get("after_data", "")) == "true",
            erratum=erratum,
        )
