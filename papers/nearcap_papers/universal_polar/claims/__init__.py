"""The paper's statements, judged: one module for its lemmas and one for its schemes."""
