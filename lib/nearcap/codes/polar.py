"""The polar code: constructed anew for the channel of each point, or one code for all points."""

from functools import cached_property
from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from nearcap._arrays import Ints
from nearcap._notes import tell
from nearcap.channels import AWGN
from nearcap.channels.awgn import MAX_DB
from nearcap.codes import ChannelAt, Code, Crc
from nearcap.codes._polar_files import read_indices, read_order
from nearcap.decoders.polar_nodes import checked_length
from nearcap.decoders.successive_list import MAX_LIST_SIZE
from nearcap.errors import InputError
from nearcap.parameters._readings import meant
from nearcap.polar.code import PolarCode, checked_message_length
from nearcap.polar.crc import crc_length
from nearcap.polar.experiment import PolarTransmission

_CONSTRUCTIONS = ("design_ebn0", "reliability", "frozen")


class Polar(Code):
    n: int = Field(1024, description="length, a power of two up to 2^20")
    k: int | None = Field(
        None,
        description="message bits, without the CRC; by default half of n, or what frozen leaves",
    )
    rule: Literal["exact", "min-sum"] = Field("exact", description="the check-node rule")
    list_size: int = Field(1, ge=1, le=MAX_LIST_SIZE, description="paths that the decoder keeps")
    crc: Crc = None
    adaptive: bool = Field(
        False, description="run the list only on frames whose CRC fails without it; needs a crc"
    )
    design_ebn0: float | None = Field(
        None,
        ge=-MAX_DB,
        le=MAX_DB,
        description="Eb/N0 in dB to construct one code for; without this, reliability or frozen, "
        "each point has the code for its own channel",
    )
    reliability: str | None = Field(
        None, description="file that lists all the bits by reliability, best or worst first"
    )
    frozen: Any = Field(None, description="the frozen indices, from 0, as a list or a file")

    @field_validator("frozen")
    @classmethod
    def _list_or_path(cls, given: Any) -> list[int] | str | None:
        indices = meant(list[int] | None, given)
        if indices is None or (isinstance(indices, list) and {*map(type, indices)} <= {int}):
            return indices
        path = meant(str, given)
        if not isinstance(path, str):
            raise InputError(f"frozen must be a list of integers or a file, got {given!r:.80}")
        return path

    @model_validator(mode="after")
    def _has_one_construction(self) -> Self:
        named = [name for name in _CONSTRUCTIONS if getattr(self, name) is not None]
        if len(named) > 1:
            raise InputError(
                f"give at most one of {', '.join(_CONSTRUCTIONS)}, got {' and '.join(named)}"
            )
        return self

    def experiment(self, channel_at: ChannelAt) -> PolarTransmission:
        code = self._fixed_code
        n, k = self._size if code is None else (code.n, code.k)
        frozen = None if code is None else tuple(code.frozen.tolist())
        decoder = self.rule, self.list_size, self.crc
        return PolarTransmission(n, k, channel_at(k / n), *decoder, frozen, self.adaptive)

    def sent_bits(self, experiment: PolarTransmission) -> int:
        return experiment.n

    def frozen_set(self) -> Ints:
        if self._fixed_code is None:
            raise InputError(
                f"polar must be given one of {', '.join(_CONSTRUCTIONS)} to have a frozen set, "
                "as in -p design_ebn0 2"
            )
        return self._fixed_code.frozen

    @property
    def _size(self) -> tuple[int, int]:
        n = checked_length("n", self.n)
        return n, checked_message_length((n + 1) // 2 if self.k is None else self.k, n, self.crc, 1)

    @cached_property
    def _fixed_code(self) -> PolarCode | None:
        if self.frozen is not None:
            return self._given_code()
        n, k = self._size
        if self.design_ebn0 is not None:
            return PolarCode.for_channel(n, k, AWGN.from_ebn0(self.design_ebn0, k / n), self.crc)
        if self.reliability is not None:
            order, reading = read_order(self.reliability, n)
            tell(f"polar: {reading}")
            return PolarCode(n, order[: n - k - crc_length(self.crc)], self.crc)
        return None

    def _given_code(self) -> PolarCode:
        given = self.frozen
        indices = read_indices("frozen", given) if isinstance(given, str) else given
        if len(indices) == self.n > 2 and max(indices) == 1:
            raise InputError(
                f"frozen must list indices, got what looks like a mask of {self.n} bits"
            )
        code = PolarCode(self.n, indices, self.crc)
        if code.k == 0:
            raise InputError(
                f"frozen must leave a message bit, got {len(indices)} of {code.n} indices"
            )
        if self.k not in (None, code.k):
            raise InputError(
                f"k must be the {code.k} message bits that frozen leaves, got {self.k}"
            )
        if len(indices) and code.frozen[0] != 0:
            doubt = "frozen lacks bit 0, the worst; are these the frozen bits, counted from 0?"
            tell(f"polar: {doubt}")
        return code


CODES = {"polar": Polar}
