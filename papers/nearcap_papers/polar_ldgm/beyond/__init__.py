"""Our additions to the paper: other codes with light columns, and how we compare them."""
