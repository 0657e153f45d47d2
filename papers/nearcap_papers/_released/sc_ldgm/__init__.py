"""What saved notebooks need of sc_ldgm."""

MOVED: dict[str, dict[str, str]] = {
    "nearcap_papers.sc_ldgm.chain_claims": {
        "at_full_length": "chains of full length in every profile, kept in sc_ldgm.short_chains",
    },
}
