"""The parameters, plan, claims and diagrams of the chapter on universal polar codes."""
