"""The codes of `nearcap simulate`. A module here, and each paper's `descriptions`, lists its own
in `CODES`, by name."""

import importlib
import importlib.util
import json
import pkgutil
import re
from abc import abstractmethod
from collections.abc import Callable
from functools import partial
from typing import Annotated, Any, Literal

import numpy as np
import scipy.sparse
from pydantic import Field

from nearcap import _checks
from nearcap._arrays import Ints
from nearcap._notes import note
from nearcap._source import PAPERS
from nearcap.channels import AWGN, BEC, BSC, Channel, Discrete
from nearcap.decoders._check_node import MAX_ITERATIONS
from nearcap.errors import InputError
from nearcap.montecarlo import Experiment, Outputs
from nearcap.parameters import Parameters

CHANNEL_OPTIONS = ("ebn0", "esn0", "erasure", "crossover", "channel")
_SLOW_LENGTH = 20_000  # past capacity, inactivation then takes a noticeable time per frame
ChannelAt = Callable[[float], Channel]
Crc = Annotated[
    Literal["crc6", "crc11", "crc16", "crc24c", "crc32"] | None,
    Field(description="a CRC after the message, which picks among the paths"),
]
Schedule = Annotated[
    Literal["flooding", "layered"], Field(description="flooding, or layered to take rows in order")
]
Iterations = Annotated[
    int, Field(ge=1, le=MAX_ITERATIONS, description="most iterations; erasures need no limit")
]
Elimination = Annotated[
    Literal["none", "full"], Field(description="full finishes peeling erasures by inactivation")
]


def channel_of(option: str, value: Any, rate: float) -> Channel:
    """The channel at a `value` of one of the `CHANNEL_OPTIONS`, for a code of this true `rate`."""
    if option in ("ebn0", "esn0"):
        return AWGN.from_ebn0(value, rate if option == "ebn0" else 1)
    if option == "channel":
        return Discrete(value)
    return BEC(value) if option == "erasure" else BSC(value)


def _only(point: dict[str, Any]) -> tuple[str, Any]:
    if len(point) != 1:
        raise InputError(f"give exactly one of {', '.join(CHANNEL_OPTIONS)}, got {list(point)}")
    [(option, value)] = point.items()
    return _checks.known_name("kind of point", option, CHANNEL_OPTIONS), value


def _typed(value: Any) -> str:
    """A value as one argument. Double quotes are the only kind that cmd.exe and sh both know."""
    plain = np.asarray(value).tolist() if isinstance(value, np.ndarray | np.generic) else value
    text = plain if isinstance(plain, str) else json.dumps(plain, separators=(",", ":"))
    text = text.replace('"', "")
    if isinstance(plain, list | tuple) and plain and text.count("[") == 1:
        text = text[1:-1]
    return text if re.fullmatch(r"[\w.,:/+-]+", text) else f'"{text}"'


class Code(Parameters):
    """A code and its decoder, described once: each parameter is a field with a description.

    The description gives the experiment at a channel point, and the command that simulates it.
    """

    @classmethod
    def name(cls) -> str:
        """What `simulate` calls this code; the name of its class, if it is none of ours."""
        names = {kind: name for name, kind in all_codes().items()}
        return next((names[kind] for kind in cls.__mro__ if kind in names), cls.__name__)

    def at(self, **point: Any) -> Experiment:
        """The experiment at one point, named as in the command: `ebn0=2` or `erasure=0.4`."""
        option, value = _only(point)
        return self.experiment(partial(channel_of, option, value))

    def command(self, **point: Any) -> str:
        """The arguments of `nearcap simulate` that simulate `at(**point)`.

        >>> all_codes()["polar"](n=64, list_size=8, crc="crc6").command(ebn0=2.5)
        'polar -p n 64 -p list_size 8 -p crc crc6 --ebn0 2.5'
        """
        option, value = _only(point)
        words = [self.name()]
        for name, given in self:
            if name in self.model_fields_set and (given, self.defaults().get(name)) != (None, None):
                words += ["-p", name, _typed(given)]
        return " ".join([*words, f"--{option}", _typed(value)])

    @abstractmethod
    def experiment(self, channel_at: ChannelAt) -> Experiment:
        """One point of the curve. `channel_at(rate)` is its channel, given the true rate.

        The rate of the last such call is the one that `simulate` reports.
        """

    def sent_bits(self, experiment: Any) -> int | None:
        """The channel uses in a frame of that point. With the true rate they give its k."""
        return None

    def more_columns(self, outputs: Outputs) -> dict[str, float]:
        """The last columns of a point's row, from its outputs and its experiment's `counters`."""
        return {}

    def frozen_set(self) -> Ints | None:
        """The frozen indices of a polar code, which `export` writes in place of a matrix."""
        return None

    def parity_check(self, rng: np.random.Generator) -> scipy.sparse.csr_array | None:
        """The sparse parity-check matrix of a code drawn with these parameters, if it has one."""
        return None

    def unsent_columns(self) -> int:
        """How many of that matrix's last columns stand for bits that are not sent."""
        return 0


class SparseCode(Code):
    """A code whose peeling `-p elimination full` finishes by inactivation."""

    def _note_slow_elimination(self, channel: Channel, rate: float, n: int) -> None:
        """Say so if `n` bits sent at this true `rate` leave inactivation too many unknowns."""
        is_costly = dict(self)["elimination"] == "full" and n > _SLOW_LENGTH
        if is_costly and isinstance(channel, BEC) and channel.p > 1 - rate:
            note(
                f"erasure {channel.p:g} is past capacity, which at this rate is "
                f"{1 - rate:.4f}: nearly every frame fails, and elimination full is slow "
                "there, since its work grows with the cube of the excess erasures"
            )

    def more_columns(self, outputs: Outputs) -> dict[str, float]:
        """With that, the mean number of inactive bits in a frame."""
        counted = outputs.counters.values()  # one at most, since a point has one erasure rate
        return {"inactivations": sum(c.bit_errors / c.frames for c in counted)} if counted else {}


def all_codes() -> dict[str, type[Code]]:
    """Every code, by name."""
    papers = pkgutil.iter_modules(importlib.import_module(PAPERS).__path__)
    homes = [f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__)]
    homes += [f"{PAPERS}.{paper.name}.descriptions" for paper in papers if paper.ispkg]
    codes: dict[str, type[Code]] = {}
    for home in homes:
        if "._" not in home and importlib.util.find_spec(home):
            codes |= importlib.import_module(home).CODES
    return dict(sorted(codes.items()))
