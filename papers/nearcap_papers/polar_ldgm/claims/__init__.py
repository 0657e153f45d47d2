"""The chapter's claims, one module a topic."""

from nearcap_papers.polar_ldgm.claims import copies, kernels, rate_loss, splitting

__all__ = ["copies", "kernels", "rate_loss", "splitting"]
