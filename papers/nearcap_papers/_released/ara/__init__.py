"""What saved notebooks need of ara."""

MOVED = {
    "nearcap_papers.ara.waterfalls": {
        "waterfalls": "nearcap_papers.ara.waterfalls.waterfall_plot, kept in ara.of_0f314aa"
    },
    "nearcap_papers.ara.curves": {
        "below_limit": "nearcap_papers.ara.grids.below_limit",
        "simulate_curves": "nearcap_papers.ara.sweeps.erasure_curves, kept in ara.of_0f314aa",
    },
    "nearcap_papers.ara.sweeps": {
        "sweeps": "nearcap_papers.ara.sweeps.erasure_curves, kept in ara.of_2532390",
        "waterfalls": "nearcap_papers.ara.sweeps.waterfall_curves, kept in ara.of_2532390",
        "Lead": "nearcap_papers.ara.leads.Lead",
        "lead": "nearcap_papers.ara.leads.lead",
        "leads": "nearcap_papers.ara.leads.leads",
        "lead_range": "nearcap_papers.ara.leads.lead_range",
    },
    "nearcap_papers.ara.parameters": {
        "Parameters.designs": "nearcap_papers.ara.descriptions.CODES, kept in ara.of_2532390"
    },
    "nearcap_papers.ara.diagrams": {"peeled_frame": "nearcap_papers.ara.motion.peeled_frame"},
}
