"""What saved notebooks need of ara."""

MOVED = {
    "nearcap_papers.ara.waterfalls": {
        "waterfalls": "nearcap_papers.ara.waterfalls.waterfall_plot, kept in ara.of_0f314aa"
    },
    "nearcap_papers.ara.curves": {
        "below_limit": "nearcap_papers.ara.plan.below_limit",
        "simulate_curves": "nearcap_papers.ara.sweeps.sweeps, kept in ara.of_0f314aa",
    },
}
