"""What saved notebooks need of dumer."""

MOVED: dict[str, dict[str, str]] = {}
