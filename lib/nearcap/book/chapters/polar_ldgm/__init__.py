"""The parameters, plan, claims and diagrams of the chapter on polar-based LDGM codes."""
