"""Our additions to the paper: the comparison with a repeated polar code, and further analysis."""
