"""What saved notebooks need of nearcap_book."""

MOVED: dict[str, dict[str, str]] = {}
