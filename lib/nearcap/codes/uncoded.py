"""No code at all."""

from pydantic import Field

from nearcap.codes import ChannelAt, Code
from nearcap.montecarlo.uncoded import Uncoded


class NoCode(Code):
    n: int = Field(1024, description="bits in a frame")

    def experiment(self, channel_at: ChannelAt) -> Uncoded:
        return Uncoded(self.n, channel_at(1))

    def sent_bits(self, experiment: Uncoded) -> int:
        return self.n


CODES = {"uncoded": NoCode}
