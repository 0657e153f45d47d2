"""What a paper's `paper.yaml` says about it."""

from importlib import resources
from typing import Self

import pydantic
import yaml

from nearcap.errors import InputError


class Paper(pydantic.BaseModel, extra="forbid", frozen=True):
    """A paper as the front page shows it. A new chapter builds before it has any of these."""

    title: str = ""
    authors: tuple[str, ...] = ()
    citation: str = ""  # its key in references.bib
    link: str = ""
    idea: str = ""  # Markdown
    figure: str = ""  # the one that the front page shows
    beyond: str = ""  # the title of the chapter's second page
    order: tuple[str, ...] = ()  # its figures and tables, if the tables do not all come last
    anchors: dict[str, str] = {}  # where each anchor of an earlier release now leads

    @classmethod
    def read(cls, paper: str) -> Self:
        """The description in the paper's folder."""
        path = resources.files("nearcap_papers") / paper / "paper.yaml"
        try:
            given = yaml.safe_load(path.read_text("utf-8")) if path.is_file() else None
            return cls.model_validate(given or {})
        except (yaml.YAMLError, pydantic.ValidationError) as error:
            raise InputError(f"{path} must describe a paper, got {error}") from None
