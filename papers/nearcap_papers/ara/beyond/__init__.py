"""Our additions to the paper: expurgation, channels with errors, and the comparison of codes."""
