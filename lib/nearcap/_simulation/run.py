"""A simulation from its description to its rows: one curve, or one for each value of a sweep."""

import difflib
import inspect
import json
import re
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from nearcap import _checks
from nearcap._curves.results import Results
from nearcap._curves.series import Series
from nearcap._curves.tables import RATES, RESULTS, Row
from nearcap._notes import note
from nearcap._simulation.options import Options
from nearcap._simulation.own_code import ForgetfulSimulator, OwnCode
from nearcap.channels import Channel
from nearcap.codes import Code, all_codes, channel_of
from nearcap.errors import InputError
from nearcap.montecarlo import Experiment, Outputs, Simulator, Stop
from nearcap.parameters import naming_lines

_MAX_SWEEP = 100
_NEEDS_ERASURES = re.compile(r"\bBEC\b|channel erases|erasure channel")


class _Curve:
    """One code at all the points. `swept` is the column of a sweep with its value, or empty."""

    def __init__(self, name: str, code: Code, options: Options, swept: dict[str, Any]) -> None:
        self.code, self.options, self.swept = code, options, swept
        self.label = ", ".join([name, *_assignments(swept)])
        self.rows: dict[int, dict[str, Any]] = {}
        self.wanted = len(options.points)
        self._name, self._stop = name, Stop(options.min_errors, options.max_frames)
        self._simulator = self._new_simulator()
        self._experiments, self._sizes = zip(*map(self._build, options.points), strict=True)

    def _new_simulator(self) -> Simulator:
        options, is_own = self.options, isinstance(self.code, OwnCode)
        workers, scheduler = options.workers or None, options.scheduler
        if workers != 1 and isinstance(self.code, OwnCode) and (why := self.code.pickling_error()):
            note(f"{self.label} runs in this process alone, since it cannot be pickled: {why}")
            workers, scheduler = 1, ""
        kind = ForgetfulSimulator if is_own else Simulator
        return kind(options.seed, workers, options.cache or None, scheduler)

    def _build(self, point: Any) -> tuple[Experiment, str]:
        """A point's experiment, and the size of its code in words."""
        rates, option = [], self.options.option

        def channel_at(rate: float) -> Channel:
            rates.append(rate)
            return channel_of(option, point, rate)

        try:
            experiment = self.code.experiment(channel_at)
        except InputError as error:
            if option == "erasure" or not _NEEDS_ERASURES.search(reason := str(error)):
                raise
            if reason.startswith("channel must be"):
                reason = f"{self._name} is a code for the binary erasure channel only"
            raise InputError(f"{reason}; give --erasure in place of --{option}") from None
        rate, sent = rates[-1], self.code.sent_bits(experiment)
        size = "" if sent is None else f"k = {rate * sent:.10g} message bits, {sent} sent, "
        return experiment, f"{size}rate {rate:.{3 if rate < 0.99 else 6}g}"

    def _place(self, index: int) -> str:
        return f"{self.options.column} {self.options.place(index):g}"

    def sizes(self) -> list[str]:
        if len(set(self._sizes)) == 1:
            return [f"{self.label}: {self._sizes[0]}"]
        # The code is designed anew for each point.
        return [f"{self.label} at {self._place(i)}: {size}" for i, size in enumerate(self._sizes)]

    def _add(self, index: int, outputs: Outputs) -> None:
        point = {self.options.column: self.options.place(index)}
        row = point | outputs[0].row() | self.code.more_columns(outputs)
        self.rows[index] = self.swept | {name: _plain(value) for name, value in row.items()}

    def run(self) -> None:
        if self.options.target_fer is None and self.options.target_ber is None:
            self._simulator.run_outputs(
                self._experiments, self._stop, self.label, finished=self._add
            )
        else:
            self._run_to_target()

    def _run_to_target(self) -> None:
        """One point at a time, on all the workers: any later one may turn out not to be needed."""
        order = sorted(range(len(self._experiments)), key=self.options.quality)
        whose = "".join(f"with {words}, " for words in _assignments(self.swept))
        for done, index in enumerate(order, 1):
            place, experiment = self._place(index), self._experiments[index]
            label = f"{self.label} at {place}"
            [outputs] = self._simulator.run_outputs([experiment], self._stop, label)
            self._add(index, outputs)
            if reason := self.options.target_met(outputs[0]):
                self.wanted = done
                if done < len(order):
                    enough = f"{done} of the {len(order)} points are enough"
                    note(f"{whose}at {place} {reason}, so {enough}")
                return
        note(f"{whose}no point is below the target")

    def finished(self) -> list[dict[str, Any]]:
        """In the order given. Another thread may ask while the curve runs."""
        return [row for _, row in sorted(self.rows.copy().items())]

    def series(self) -> Series:
        label = ", ".join(_assignments(self.swept))
        rows = [Row(label, {name: str(it) for name, it in row.items()}) for row in self.finished()]
        rows.sort(key=lambda row: row.number(self.options.column))
        return Series(label, rows, self.options.column, {rate: rate for rate in RATES})


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _cell(value: Any) -> Any:
    """A parameter's value as a table holds it."""
    if isinstance(value := _plain(value), list | tuple | dict):
        return json.dumps(value, separators=(",", ":"), default=str)
    return "none" if value is None else value if isinstance(value, int | float) else str(value)


def _assignments(values: Mapping[str, Any]) -> list[str]:
    """Long values, such as a matrix, would fill a legend."""
    words = [f"{name} = {_cell(value)}" for name, value in values.items()]
    return [its if len(its) <= 60 else its[:57] + "..." for its in words]


class _Family:
    """Makes a code from parameters: a named code, or a reader's class, function or object."""

    def __init__(self, code: Any, parameters: Mapping[str, Any]) -> None:
        self.given, self._own = dict(parameters), code
        self.model: type[Code] | None = None
        if isinstance(code, str):
            codes = all_codes()
            self.name, self.model = code, codes[_checks.known_name("code", code, codes)]
        elif isinstance(code, Code):
            self.name, self.model = code.name(), type(code)
            self.given = code.model_dump(exclude_unset=True) | self.given
        else:
            # A lambda or a partial has no name of its own, and takes that of what it makes.
            name = getattr(code, "__name__", "") if self._is_maker else ""
            self.name = name if name.isidentifier() else ""

    @property
    def _is_maker(self) -> bool:
        return inspect.isclass(self._own) or (callable(self._own) and not hasattr(self._own, "k"))

    def values(self, name: str, listed: Any) -> list[Any]:
        """The values of a sweep over the parameter `name`."""
        if self.model:
            return self.model.read_list(name, listed)
        if isinstance(listed, str) or not np.iterable(listed):
            raise InputError(f"sweep must give a list of values for {name}, got {listed!r}")
        return list(listed)

    def make(self, changes: Mapping[str, Any]) -> Code:
        parameters = self.given | dict(changes)
        if self.model:
            for name in parameters.keys() - self.model.model_fields.keys():
                _refuse_misspelt_option(name, self.model.model_fields)
            return self.model.read(parameters)
        coder = self._own(**parameters) if self._is_maker else self._own
        code = OwnCode.of(coder)
        self.name = self.name or type(coder).__name__
        if not self._is_maker:
            for name in parameters:
                _refuse_misspelt_option(name)
                raise InputError(
                    f"{name} cannot be set on a {self.name} that is already made; give a class or "
                    f"a function that takes {name} and makes one"
                )
        return code


def _refuse_misspelt_option(name: str, parameters: Iterable[str] = ()) -> None:
    """In Python, options and parameters are all keywords, so a slip in one looks like the other."""
    known = [*parameters, *Options.model_fields]
    for close in difflib.get_close_matches(name.lower(), known, n=1, cutoff=0.8):
        if close in Options.model_fields and close != name:
            raise InputError(f"there is no parameter {name!r}; did you mean the option {close!r}?")


class Simulation:
    """Checks all its input and builds every code when it is made, so that `run` refuses nothing.

    `code`, `parameters`, `options` and the pair `sweep` are those of `nearcap.simulate`.
    """

    def __init__(
        self,
        code: Any,
        parameters: Mapping[str, Any],
        options: Mapping[str, Any],
        sweep: tuple[str, Any] | None = None,
    ) -> None:
        self._family, self._options = _Family(code, parameters), options
        self._swept = sweep[0].replace("-", "_") if sweep else ""
        self._curves = self._sweep(sweep[1]) if sweep else [self._curve({})]

    def _sweep(self, listed: Any) -> list[_Curve]:
        name = self._swept
        if name != "seed" and name in (*Options.model_fields, *RESULTS):
            raise InputError(f"--sweep must name a parameter of the code, or seed, got {name!r}")
        read = Options.read_list if name == "seed" else self._family.values
        values = read(name, listed)
        _checks.integer(f"the number of values of {name}", len(values), 1, _MAX_SWEEP)
        cells = [*map(_cell, values)]
        if repeated := [cell for cell in cells if cells.count(cell) > 1]:
            raise InputError(f"--sweep must give each {name} once, got {repeated[0]} again")
        if name in self._family.given or name in self._options:
            note(f"{name} takes the values of the sweep, and not the single one")
        return [self._curve({name: value}) for value in values]

    def _curve(self, swept: dict[str, Any]) -> _Curve:
        family, is_seed = self._family, "seed" in swept
        code = family.make({} if is_seed else swept)
        options = Options.read({**self._options, **(swept if is_seed else {})})
        checked = dict(code) if family.model else {}
        cells = {name: _cell(checked.get(name, value)) for name, value in swept.items()}
        if not family.model:
            return _Curve(family.name, code, options, cells)
        with naming_lines(family.given | swept, code.defaults()):
            return _Curve(family.name, code, options, cells)

    def sizes(self) -> list[str]:
        """The message bits, the bits sent and the true rate of each code, a line for each."""
        return [line for curve in self._curves for line in curve.sizes()]

    def run(self) -> None:
        for curve in self._curves:
            curve.run()

    def rows(self) -> list[dict[str, Any]]:
        """The points that have ended so far."""
        return [row for curve in self._curves for row in curve.finished()]

    def wanted(self) -> int:
        """How many points there are, less those that a target has spared."""
        return sum(curve.wanted for curve in self._curves)

    def _shared(self, with_defaults: bool) -> list[str]:
        """The parameters that all the curves have in common."""
        code = self._curves[0].code
        values = dict(code) if self._family.model else self._family.given
        chosen = {name: values[name] for name in self._family.given}
        if with_defaults:
            chosen = {name: it for name, it in values.items() if it is not None and it is not False}
        return _assignments({name: it for name, it in chosen.items() if name != self._swept})

    def results(self) -> Results:
        name = ", ".join([self._family.name, *self._shared(False)])
        return Results(self.rows(), name, partial(list, self._series()), self.sizes())

    def _series(self) -> list[Series]:
        return [curve.series() for curve in self._curves]

    def save_figure(self, path: Path) -> None:
        from nearcap._curves import drawing  # matplotlib is slow to import

        title = ": ".join(filter(None, [self._family.name, ", ".join(self._shared(True))]))
        drawing.save(drawing.draw_simulation(self._series(), title), path)
