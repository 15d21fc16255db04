"""What a method returns, and how that is sent."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ._signals import Signal, Spectra, floats, is_of_booleans

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from ._signals import Floats
    from ._wire import Link, Message

# The state that True stands for.
PULSE = 2


class Result:
    """The result of one run. Any of it may be left out.

    A detection has a row for each of time_s, which ascend and are on the case's clock:
      state               0 or False: no pulse; 1: baseline drop; 2 or True: pulse; 3: pulse and drop; NaN: no answer.
                          Without it, a row with a rate has a pulse.
      pulse_rate_per_min  NaN or 0 where there is none.
      reason              a few words without numbers on what decided the row, by which wrong rows are counted.
      window_s            the length of the signal that a row sums up, ending at its time. The default is 5.
    time_s alone are the times of beats.

    The rest are dicts by name:
      signals   a Signal, or an array with a value for each row or for each sample of the first role's channel.
      spectra   a Spectra. The pulse rate is drawn on the first.
      marks     times. Those with the name of a signal or of a role are drawn in its pane.
      tables    a dict of columns, of numbers or texts, or a pandas DataFrame.
      measures  a number, or a pair of a number and its unit.
    warnings are sentences for the user.
    """

    def __init__(
        self,
        time_s: ArrayLike | None = None,
        state: ArrayLike | Signal | None = None,
        pulse_rate_per_min: ArrayLike | Signal | None = None,
        *,
        reason: Sequence[str | None] | None = None,
        window_s: float | None = None,
        signals: Mapping[str, Signal | ArrayLike] | None = None,
        spectra: Mapping[str, Spectra] | None = None,
        marks: Mapping[str, ArrayLike] | None = None,
        tables: Mapping[str, Mapping[str, ArrayLike | Sequence[str]]] | None = None,
        measures: Mapping[str, float | tuple[float, str]] | None = None,
        warnings: Sequence[str] = (),
    ) -> None:
        self.time_s = time_s
        self.state = state
        self.pulse_rate_per_min = pulse_rate_per_min
        self.reason = reason
        self.window_s = window_s
        self.signals = dict(_items("signals", signals))
        self.spectra = dict(_items("spectra", spectra))
        self.marks = dict(_items("marks", marks))
        self.tables = dict(_items("tables", tables))
        self.measures = dict(_items("measures", measures))
        self.warnings = [warnings] if isinstance(warnings, str) else list(warnings)
        caller = sys._getframe(1)
        self._made_at = (caller.f_code.co_filename, caller.f_lineno)

    def __repr__(self) -> str:
        given = [f".{name}" for name, value in vars(self).items()
                 if not name.startswith("_") and value is not None and not (isinstance(value, (dict, list)) and not value)]
        return f"<Result with {', '.join(given) or 'nothing'}>"


def made_at(result: Result) -> tuple[str, int]:
    """Return the file and the line that made a result."""
    return result._made_at


def message_of(result: Result, link: Link) -> Message:
    """Return a result as it is sent. What roscope itself has sent is given by its id. Roscope checks the values."""
    message = _detection(result)
    message["signals"] = [_signal(name, signal, link) for name, signal in _items("signals", result.signals)]
    message["spectra"] = [_spectra(name, spectra, link) for name, spectra in _items("spectra", result.spectra)]
    message["marks"] = [{"name": name, "time_s": floats(f"marks[{name!r}]", _repeated(times, 1))}
                        for name, times in _items("marks", result.marks)]
    message["tables"] = [{"name": name, "columns": [_column(name, *column) for column in _items(f"tables[{name!r}]", table)]}
                         for name, table in _items("tables", result.tables)]
    message["measures"] = [_measure(name, measure) for name, measure in _items("measures", result.measures)]
    message["warnings"] = [str(warning) for warning in result.warnings]
    return message


def _items(what: str, mapping: Any) -> Iterator[tuple[str, Any]]:
    if mapping is None:
        return iter(())
    if not hasattr(mapping, "items"):
        raise TypeError(f"{what} must be a dict by name, as in {{'name': ...}}, not {type(mapping).__name__}")
    return ((str(name), value) for name, value in mapping.items())


def _repeated(values: object, count: int) -> object:
    """Return a single value so many times, and anything else as it is."""
    if isinstance(values, np.ndarray) and values.ndim == 0:
        values = values.item()
    return [values] * count if np.isscalar(values) else values


def _detection(result: Result) -> Message:
    message: Message = {}
    timed = [column for column in (result.state, result.pulse_rate_per_min) if isinstance(column, Signal)]
    if len({(signal.rate_hz, signal.start_s) for signal in timed}) > 1:
        raise ValueError("state and pulse_rate_per_min are Signals of different rates or starts")
    if result.time_s is not None:
        message["time_s"] = floats("time_s", result.time_s)
    elif timed:
        message["time_s"] = timed[0].time_s
    rows = len(message.get("time_s", [0]))
    if result.state is not None:
        message["state"] = _states(_repeated(result.state, rows))
    if result.pulse_rate_per_min is not None:
        message["pulse_rate_per_min"] = floats("pulse_rate_per_min", _repeated(result.pulse_rate_per_min, rows))
    if result.reason is not None:
        message["reason"] = _texts("reason", _repeated(result.reason, rows))
    if result.window_s is not None:
        message["window_s"] = _number("window_s", result.window_s)
    return message


def _states(state: object) -> Floats:
    """Return states as numbers, with PULSE for True."""
    numbers = floats("state", state)
    if isinstance(state, Signal):
        return PULSE * numbers if is_of_booleans(state) else numbers
    given = np.ravel(np.array(state, dtype=object) if isinstance(state, (list, tuple)) else np.asarray(state))
    if given.dtype.kind == "O":
        return np.where([isinstance(value, (bool, np.bool_)) for value in given], PULSE * numbers, numbers)
    return PULSE * numbers if given.dtype.kind == "b" else numbers


def _signal(name: str, signal: object, link: Link) -> Message:
    samples = floats(f"signals[{name!r}]", signal.samples if isinstance(signal, Signal) else signal)
    if not isinstance(signal, Signal):
        return {"name": name, "samples": samples}
    number = link.id_of(samples)
    content: Message = {"id": number} if number else {"samples": samples}
    return {"name": name, "unit": str(signal.unit), "rate_hz": float(signal.rate_hz), "start_s": float(signal.start_s), **content}


def _spectra(name: str, given: object, link: Link) -> Message:
    if not isinstance(given, Spectra):
        raise TypeError(f"spectra[{name!r}] must be a Spectra(power, time_s, rate_per_min), not {type(given).__name__}")
    spectra = Spectra(given.power, given.time_s, given.rate_per_min)  # its fields may have been assigned to
    if number := link.id_of(spectra.power, spectra.time_s, spectra.rate_per_min):
        return {"name": name, "id": number}
    return {"name": name, "power": spectra.power, "time_s": spectra.time_s, "rate_per_min": spectra.rate_per_min}


def _column(table: str, name: str, values: object) -> Message:
    what = f"tables[{table!r}][{name!r}]"
    values = _repeated(values, 1)
    array = np.asarray(values, dtype=object) if isinstance(values, (list, tuple)) else np.asarray(values)
    if array.dtype.kind == "U" or array.dtype.kind == "O" and any(isinstance(value, str) for value in array.flat):
        return {"name": name, "texts": _texts(what, array)}
    return {"name": name, "numbers": floats(what, values)}


def _texts(what: str, values: object) -> list[str]:
    """Return texts, with "" for None and NaN."""
    array = np.asarray(values, dtype=object)
    if array.ndim != 1:
        raise TypeError(f"{what} must be a list of texts, one for each row")
    return ["" if value is None or isinstance(value, float) and math.isnan(value) else str(value) for value in array.tolist()]


def _measure(name: str, measure: object) -> Message:
    is_pair = isinstance(measure, (tuple, list)) and len(measure) == 2 and isinstance(measure[1], str)
    value, unit = measure if is_pair and isinstance(measure, (tuple, list)) else (measure, "")
    return {"name": name, "unit": unit, "value": _number(f"measures[{name!r}]", value)}


def _number(what: str, value: object) -> float | None:
    """Return one number, or None for one that is not finite."""
    if isinstance(value, (str, bytes)) or np.size(np.asarray(value)) != 1:
        raise TypeError(f"{what} must be one number, not {'text' if isinstance(value, (str, bytes)) else 'several'}")
    number = float(floats(what, np.ravel(np.asanyarray(value)))[0])
    return number if math.isfinite(number) else None
