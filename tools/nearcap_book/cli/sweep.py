"""The channel points, the stopping rule and the rows of `nearcap simulate`."""

import threading
from typing import Annotated, Self

import click
from pydantic import Field, field_validator, model_validator

from nearcap._notes import note
from nearcap.channels import AWGN, BEC, BSC, Channel, Discrete
from nearcap.channels.awgn import MAX_DB
from nearcap.codes import Code
from nearcap.errors import InputError
from nearcap.montecarlo import Estimate, Experiment, Outputs, Simulator, Stop
from nearcap.parameters import Parameters
from nearcap_book import text

_MAX_POINTS = 10_000
_OPTIONS = ("ebn0", "esn0", "erasure", "crossover", "channel")
_Probability = Annotated[float, Field(ge=0, le=1)]
_Target = Annotated[float, Field(gt=0, le=1)]
_Decibels = Annotated[float, Field(ge=-MAX_DB, le=MAX_DB)]


class Sweep(Parameters):
    """The command's options, other than the code's own."""

    ebn0: list[_Decibels] = Field([], max_length=_MAX_POINTS)
    esn0: list[_Decibels] = Field([], max_length=_MAX_POINTS)
    erasure: list[_Probability] = Field([], max_length=_MAX_POINTS)
    crossover: list[_Probability] = Field([], max_length=_MAX_POINTS)
    channel: list[list[list[float]]] = Field([], max_length=_MAX_POINTS)
    target_fer: _Target | None = None
    target_ber: _Target | None = None
    min_errors: int = Field(Stop.min_errors, ge=1)
    max_frames: int = Stop.max_frames
    seed: int = 1
    workers: int = 0
    scheduler: str = ""

    @field_validator("channel")
    @classmethod
    def _are_channels(cls, matrices: list[list[list[float]]]) -> list[list[list[float]]]:
        for matrix in matrices:
            Discrete(matrix)
        return matrices

    @model_validator(mode="after")
    def _has_one_channel(self) -> Self:
        named = [f"--{name}" for name in _OPTIONS if getattr(self, name)]
        if len(named) != 1:
            raise InputError(
                "give the points of exactly one of --ebn0, --esn0, --erasure, --crossover and "
                f"--channel, got {' and '.join(named) or 'none'}"
            )
        return self

    @property
    def _option(self) -> str:
        return next(name for name in _OPTIONS if getattr(self, name))

    @property
    def points(self) -> list[float]:
        """The values of the first column. The matrices of `--channel` are numbered from 1."""
        return [*range(1, len(self.channel) + 1)] or getattr(self, self._option)

    @property
    def column(self) -> str:
        return f"{self._option}_db" if self.ebn0 or self.esn0 else self._option

    def _channel(self, point: float, rate: float) -> Channel:
        if self.ebn0 or self.esn0:
            return AWGN.from_ebn0(point, rate if self.ebn0 else 1)
        if self.channel:
            return Discrete(self.channel[int(point) - 1])
        return BEC(point) if self.erasure else BSC(point)

    def _experiment(self, code: Code, point: float) -> tuple[Experiment, str]:
        """A point, and the size of its code in words."""
        rates = []

        def channel_at(rate: float) -> Channel:
            rates.append(rate)
            return self._channel(point, rate)

        experiment = code.experiment(channel_at)
        rate, sent = rates[-1], code.sent_bits(experiment)
        size = "" if sent is None else f"k = {rate * sent:.10g} message bits, {sent} sent, "
        return experiment, f"{size}rate {rate:.{3 if rate < 0.99 else 6}g}"

    def simulate(self, code: Code, label: str, rows: "Rows") -> None:
        stop = Stop(self.min_errors, self.max_frames)
        simulator = Simulator(self.seed, self.workers or None, scheduler=self.scheduler)
        built = [self._experiment(code, point) for point in self.points]
        experiments, sizes = zip(*built, strict=True)
        if len(set(sizes)) == 1:
            click.echo(f"{label}: {sizes[0]}", err=True)
        else:  # the code is designed anew for each point
            for point, size in zip(self.points, sizes, strict=True):
                click.echo(f"{label} at {self.column} {point:g}: {size}", err=True)
        if self.target_fer is None and self.target_ber is None:
            simulator.run(experiments, stop, label, finished=rows.add)
            return
        # One point at a time, on all the workers: any later one may turn out not to be needed.
        order = sorted(range(len(built)), key=lambda index: self._quality(self.points[index]))
        for done, index in enumerate(order, 1):
            place = f"{self.column} {self.points[index]:g}"
            [outputs] = simulator.run_outputs([experiments[index]], stop, f"{label} at {place}")
            rows.add(index, outputs)
            if reason := self._target_met(outputs[0]):
                rows.wanted = done
                if done < len(order):
                    note(f"at {place} {reason}, so {done} of the {len(order)} points are enough")
                return
        note("no point is below the target")

    def _quality(self, point: float) -> float:
        """Grows as the channel gets better. A BSC is worst at 1/2."""
        return point if self.ebn0 or self.esn0 else self._channel(point, 1).capacity

    def _target_met(self, estimate: Estimate) -> str | None:
        for rate, target in [("fer", self.target_fer), ("ber", self.target_ber)]:
            if target is not None and (found := getattr(estimate, rate)) < target:
                if not estimate.frame_errors:
                    return f"there is no error in {estimate.frames} frames"
                return f"the {rate.upper()} of {found:.3g} is below {target:g}"
        return None


class Rows:
    """The points that have ended, to be printed once, however the command ends."""

    def __init__(self, sweep: Sweep, code: Code) -> None:
        self._sweep, self._code = sweep, code
        self._columns: dict[int, dict[str, float]] = {}
        self._unprinted = threading.Lock()
        self.estimates: dict[int, Estimate] = {}
        self.wanted = len(sweep.points)

    def add(self, index: int, outputs: Outputs) -> None:
        self.estimates[index] = outputs[0]
        self._columns[index] = outputs[0].row() | self._code.more_columns(outputs)

    def print(self) -> None:
        ended, sweep = dict(sorted(self._columns.copy().items())), self._sweep
        if not (ended and self._unprinted.acquire(blocking=False)):
            return
        rows = [{sweep.column: sweep.points[index]} | row for index, row in ended.items()]
        click.echo(text.to_csv(rows), nl=False)
        if len(rows) < self.wanted:
            click.echo(f"\n{len(rows)} of the {self.wanted} points are finished.", err=True)
