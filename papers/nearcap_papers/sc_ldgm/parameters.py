"""What a reader of the SC-LDGM chapter can change."""

from collections.abc import Iterable
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from nearcap.channels import AWGN, BEC, shannon_limit_db
from nearcap.errors import InputError
from nearcap.parameters import prefixed, some
from nearcap_book.parameters import ChapterParameters
from nearcap_papers.sc_ldgm import Ensemble, EnsembleAverage
from nearcap_papers.sc_ldgm.bounds import MAX_BOUND_LENGTH
from nearcap_papers.sc_ldgm.ensemble import MAX_MEMORY

Length = Annotated[int, Field(ge=2, le=MAX_BOUND_LENGTH)]
Count = Annotated[int, Field(ge=1, le=10**6)]
Density = Annotated[float, Field(gt=0, le=0.5)]
Memory = Annotated[int, Field(ge=0, le=MAX_MEMORY)]


class Parameters(ChapterParameters):
    """The defaults are the paper's, except the three lists of codes, which are ours."""

    n: Length = Field(2048, description="block length in Figs. 3, 9 and 10")
    k: Count = Field(1024, description="message bits per block in Figs. 3, 9, 10 and 11")
    rho: Density = Field(0.012, description="density of P in Figs. 4, 8 and 9")
    bound_lengths: list[Length] = some([512, 1024, 2048], "lengths in Fig. 1, at rate k / n")
    bound_rho: Density = Field(0.01, description="density of P in Fig. 1")
    block_densities: list[Density] = some([0.01, 0.012], "densities in Fig. 3")
    bec_n: Length = Field(1024, description="block length in Figs. 4 and 8")
    bec_k: Count = Field(512, description="message bits per block in Figs. 4 and 8")
    bec_memories: list[Memory] = some([0, 1, 3], "memories in Fig. 8")
    memories: list[Memory] = some([0, 1, 3, 6], "memories in Fig. 9")
    blocks: Count = Field(150, description="chain length L in Figs. 8 and 9")
    floor_codes: list[tuple[Density, Memory]] = some(
        [(0.01, 2), (0.014, 2), (0.018, 2), (0.018, 6)], "(density, memory) in Fig. 10"
    )
    rate_loss: float = Field(
        0.02, ge=1e-4, le=0.5, description="fraction of the rate that termination costs in Fig. 10"
    )
    rate_codes: list[tuple[Count, Density]] = some(
        [(2048, 0.0125), (1024, 0.0155), (512, 0.022)],
        "(parity bits per block, density) in Fig. 11",
    )
    rate_memory: Memory = Field(6, description="memory in Fig. 11")
    rate_blocks: Count = Field(300, description="chain length L in Fig. 11")
    regular_codes: list[tuple[Count, Memory, Count]] = some(
        [(1024, 6, 13), (4096, 6, 13)],
        "(k, memory, row weight) of our own chains, with rate k / n and L = rate_blocks",
    )
    block_iterations: Count = Field(50, description="most iterations of Algorithm 1")
    window_iterations: Count = Field(18, description="most iterations per window position")
    ebn0_db: list[Annotated[float, Field(ge=-50, le=100)]] = Field(
        [], max_length=200, description="Eb/N0 points of Figs. 3, 9 and 10; empty for automatic"
    )
    depth: float = Field(1.0, ge=0.01, le=1e6, description="multiplies the codes drawn per point")

    def blocks_for_rate_loss(self, memory: int) -> int:
        """The L that makes k L / (n L + m (n - k)) nearest to (1 - rate_loss) k / n."""
        return max(1, round(memory * (1 - self.k / self.n) * (1 / self.rate_loss - 1)))

    def moved(self, points: Iterable[float]) -> list[float]:
        """Values of Eb/N0 in dB that suit rate 1/2, moved with the Shannon limit to rate k / n."""
        shift = round(shannon_limit_db(self.k / self.n) - shannon_limit_db(0.5), 1)
        return [round(float(db) + shift, 2) for db in points]

    def length_for(self, bits: int) -> int:
        """The block length that carries so many message bits at about the rate k / n."""
        return -(-bits * self.n // self.k)

    @model_validator(mode="after")
    def _every_code_exists(self) -> Self:
        n, k, bec = self.n, self.k, (self.bec_n, self.bec_k, self.rho)
        if k >= n:
            raise InputError(f"k must be below n = {n}, got {k}")
        if self.bec_k >= self.bec_n:
            raise InputError(f"bec_k must be below bec_n = {self.bec_n}, got {self.bec_k}")
        if k + (most := max(r for r, _ in self.rate_codes)) > MAX_BOUND_LENGTH:
            raise InputError(
                f"rate_codes must have at most {MAX_BOUND_LENGTH - k} parity bits, got {most}"
            )
        chain, blocks = (self.rate_memory, self.rate_blocks), self.blocks_for_rate_loss
        codes: dict[str, list[tuple[Any, ...]]] = {
            "block_densities": [(n, k, rho) for rho in self.block_densities],
            "bec_memories": [(*bec, m, self.blocks, True) for m in self.bec_memories],
            "memories": [(n, k, self.rho, m, self.blocks) for m in self.memories],
            "floor_codes": [(n, k, p, m, blocks(m)) for p, m in self.floor_codes],
            "rate_codes": [(k + r, k, rho, *chain) for r, rho in self.rate_codes],
            "regular_codes": [
                (self.length_for(bits), bits, None, m, self.rate_blocks, False, weight)
                for bits, m, weight in self.regular_codes
            ],
        }
        for name, arguments in codes.items():
            channel = BEC(0) if name == "bec_memories" else AWGN(1)
            with prefixed(f"for the codes of {name}, "):
                for code in arguments:
                    EnsembleAverage(Ensemble(*code), channel)
        return self
