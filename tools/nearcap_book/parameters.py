"""The parameters that every chapter has, and the model of each chapter's own."""

import importlib
from typing import Any, Literal

import pydantic
from pydantic import Field

from nearcap import _checks
from nearcap.parameters import Parameters
from nearcap_book import locations


class ChapterParameters(Parameters):
    """What every notebook takes. A chapter adds its own, with the paper's values as defaults."""

    model_config = pydantic.ConfigDict(validate_default=True)

    profile: Literal["quick", "full"] = Field("quick", description="how deep to simulate")
    seed: int = Field(1, ge=0, lt=2**128, description="seeds every random draw")
    out: str = Field("", description="folder for figures and CSVs; empty to write none")
    formats: list[Literal["svg", "pdf", "png"]] = Field(["svg"], description="figure formats")
    workers: int = Field(0, ge=0, le=1024, description="local processes; 0 for one a core")
    cache: str = Field("", description="folder of stored counts; empty for the usual one")
    scheduler: str = Field("", description="address of a Dask scheduler; empty for none")

    def changed(self) -> dict[str, Any]:
        """The chapter's own parameters that differ from their defaults."""
        usual = type(self)().model_dump()
        own = self.model_dump(exclude={*ChapterParameters.model_fields})
        return {name: value for name, value in own.items() if value != usual[name]}


def chapter_model(paper: str) -> type[ChapterParameters]:
    """The model of a notebook's parameters."""
    _checks.known_name("paper", paper, locations.papers())
    return importlib.import_module(f"nearcap_papers.{paper}.parameters").Parameters
