"""What saved notebooks need of dumer."""

MOVED: dict[str, dict[str, str]] = {
    "nearcap_papers.dumer.claims": {
        "needed_db": "nearcap.montecarlo.curves:Curve.crossing, kept in dumer.of_2532390"
    },
    "nearcap_papers.dumer.diagrams": {
        "draw_ratios": "nearcap_papers.dumer.beyond.ratios:draw_ratios"
    },
}
