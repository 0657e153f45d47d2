"""What saved notebooks need of universal_polar."""

MOVED = {
    "nearcap_papers.universal_polar.wording": {
        "listed": "nearcap_book.text.listed",
        "trend": "nearcap_book.comparisons, kept in universal_polar.of_0f314aa",
        "standings": "nearcap_book.Contest, kept in universal_polar.of_2532390",
        "rate_findings": "nearcap_book.Contest, kept in universal_polar.of_2532390",
        "rate_at": "nearcap_book.text.located, kept in universal_polar.of_b6f0fb9",
        "against_ordinary": "nearcap_book.text.located, kept in universal_polar.of_b6f0fb9",
        "staircase_finding": "nearcap_book.Chapter.conclude, kept in universal_polar.of_b6f0fb9",
    },
    "nearcap_papers.universal_polar.experiments": {
        "ListErrors": "nearcap_papers.universal_polar.beyond.baselines.ListErrors",
        "PulseErrors": "nearcap_papers.universal_polar.beyond.baselines.PulseErrors",
    },
}
