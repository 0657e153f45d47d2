"""Our additions: list decoding, the baselines, and the comparisons at equal length."""
