"""What saved notebooks need of nearcap_book."""

_FINDINGS = {
    "all_of": "nearcap_book.comparisons.Comparison, kept in book.claims",
    "below": "nearcap_book.comparisons.order, kept in book.claims",
    "rounds_to": "nearcap_book.comparisons.printed_number, kept in book.claims",
    "with_interval": "nearcap_book.claims.rate_text, kept in book.claims",
    "within": "nearcap_book.comparisons.bound, kept in book.claims",
}
MOVED: dict[str, dict[str, str]] = {
    "nearcap_book": _FINDINGS,
    "nearcap_book.claims": _FINDINGS,
    "nearcap_book.chapter": {"Chapter.claim": "nearcap_book.Chapter.judge, kept in book.claims"},
}
STILL_EXPORTED = {"nearcap_book": list(_FINDINGS)}
