"""What saved notebooks need of sc_ldgm."""

MOVED: dict[str, dict[str, str]] = {}
