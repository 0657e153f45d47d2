"""The paper's claims, by topic. Those of theory are judged at its own values in every run."""

from nearcap.book.chapters.ara.claims import appendix, simulations, table, theory

__all__ = ["appendix", "simulations", "table", "theory"]
