"""The paper's claims, by topic. Those of theory are judged at its own values in every run."""

from nearcap_papers.ara.claims import appendix, simulations, table, theory

__all__ = ["appendix", "simulations", "table", "theory"]
