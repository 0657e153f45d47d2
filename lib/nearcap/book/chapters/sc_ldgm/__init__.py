"""The parameters, plan, claims and diagrams of the SC-LDGM chapter."""
