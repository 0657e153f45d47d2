"""The parameters, plan, claims and diagrams of the ARA chapter."""
