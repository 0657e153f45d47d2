"""What saved notebooks need of universal_polar."""

MOVED = {
    "nearcap_papers.universal_polar.wording": {
        "listed": "nearcap_book.text.listed",
        "trend": "nearcap_book.comparisons, kept in universal_polar.of_0f314aa",
        "standings": "nearcap_book.Contest, kept in universal_polar.of_2532390",
        "rate_findings": "nearcap_book.Contest, kept in universal_polar.of_2532390",
    },
}
