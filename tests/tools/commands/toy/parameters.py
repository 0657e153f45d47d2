from pydantic import Field

from nearcap_book.parameters import ChapterParameters


class Parameters(ChapterParameters):
    n: int = Field(1000, ge=1, description="bits in a frame")
    ebn0: list[float] = Field([0, 4], description="points of the curve, in dB")
    frames: int = Field(2000, ge=1, description="frames at each point")
    label: str = Field("uncoded", description="name of the curve")
