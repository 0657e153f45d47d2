"""The chapter's claims, one module a topic."""

from nearcap.book.chapters.polar_ldgm.claims import copies, kernels, rate_loss, splitting

__all__ = ["copies", "kernels", "rate_loss", "splitting"]
