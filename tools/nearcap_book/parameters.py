"""The parameters that every chapter has, and the model of each chapter's own."""

import importlib
from typing import Any, Literal

import pydantic
from pydantic import Field

from nearcap import _checks
from nearcap.parameters import Parameters
from nearcap_book import locations

BOOK_SEED = 1


class ChapterParameters(Parameters):
    """What every notebook takes. A chapter adds its own, with the paper's values as defaults."""

    model_config = pydantic.ConfigDict(validate_default=True)

    profile: Literal["quick", "full"] = Field("quick", description="how many samples to take")
    seed: int = Field(BOOK_SEED, ge=0, lt=2**128, description="seeds every random draw")
    out: str = Field("", description="folder for figures and CSVs; empty to write none")
    formats: list[Literal["svg", "pdf", "png"]] = Field(["svg"], description="figure formats")
    workers: int = Field(0, ge=0, le=1024, description="local processes; 0 for one per core")
    cache: str = Field("", description="folder of stored counts; empty for the usual one")
    scheduler: str = Field("", description="address of a Dask scheduler; empty for none")

    def changed(self) -> dict[str, Any]:
        """The chapter's own parameters that differ from their defaults."""
        usual = type(self)().model_dump()
        return {
            name: value
            for name, value in self.model_dump().items()
            if name not in ChapterParameters.model_fields and value != usual[name]
        }

    def has_the_books_samples(self) -> bool:
        """Whether the profile and the seed are those that the book was built with."""
        return self.profile == "full" and self.seed == BOOK_SEED


def chapter_model(paper: str) -> type[ChapterParameters]:
    """The model of a notebook's parameters."""
    _checks.known_name("paper", paper, locations.papers())
    return importlib.import_module(f"nearcap_papers.{paper}.parameters").Parameters
