"""Signals and spectrograms, as scripts get them and return them."""

from __future__ import annotations

import copy
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, DTypeLike, NDArray
    Floats = NDArray[np.float64]

# The most numbers that one answer may hold: 2 GiB of them.
MAX_NUMBERS = 2**28


def floats(what: str, values: object, dimensions: int = 1) -> Floats:
    """Return values as an array of floats, without a copy if they are one. None and masked values become NaN."""
    if isinstance(values, range) and len(values) > MAX_NUMBERS:
        raise ValueError(f"{what} is too large: it has {len(values):,} values, and the limit is {MAX_NUMBERS:,}")
    try:
        array: NDArray[Any] = np.asanyarray(values)
    except ValueError:
        raise ValueError(f"{what} must be numbers, and has rows of different lengths") from None
    if array.size > MAX_NUMBERS:
        raise ValueError(f"{what} is too large: it has {array.size:,} values, and the limit is {MAX_NUMBERS:,}")
    if array.dtype.kind == "c":
        raise TypeError(f"{what} has complex numbers; take abs() or .real of them")
    if array.dtype.kind not in "biufO" or array.ndim == 0:
        found = "text" if array.dtype.kind in "US" else str(array.dtype) if array.ndim else type(values).__name__
        raise TypeError(f"{what} must be an array or a list of numbers, not {found}")
    if dimensions == 1 and array.ndim == 2 and 1 in array.shape:
        array = np.ravel(array)
    if array.ndim != dimensions:
        wanted = "one dimension" if dimensions == 1 else f"{dimensions} dimensions"
        raise ValueError(f"{what} must have {wanted}, and has the shape {array.shape}")
    try:
        numbers: Floats = np.asarray(array, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise TypeError(f"{what} must be numbers: {error}") from None
    mask = getattr(array, "mask", None)
    return numbers if mask is None else np.where(mask, np.nan, numbers)


@dataclass(eq=False, init=False)
class Signal:
    """An evenly sampled signal. Sample i is at start_s + i / rate_hz, and a missing one is NaN.

    The samples that roscope gives are read-only: change a copy.
    """

    samples: Floats
    rate_hz: float
    start_s: float
    unit: str
    name: str

    def __init__(self, samples: ArrayLike, rate_hz: float, start_s: float = 0.0, unit: str = "", name: str = "") -> None:
        self.samples = floats("a Signal's samples", samples)
        self.rate_hz = float(rate_hz)
        self.start_s = float(start_s)
        self.unit = unit
        self.name = name
        self._is_of_booleans = np.asarray(samples).dtype.kind == "b"
        if not 0 < self.rate_hz < math.inf or not math.isfinite(self.start_s):
            raise ValueError(f"a Signal needs a rate_hz above 0 and a finite start_s, not {rate_hz} and {start_s}")

    @property
    def time_s(self) -> Floats:
        """The time of each sample."""
        return self.start_s + np.arange(len(self.samples), dtype=np.float64) / self.rate_hz

    @property
    def end_s(self) -> float:
        """The time one sampling interval after the last sample."""
        return self.start_s + len(self.samples) / self.rate_hz

    def between(self, from_s: float, to_s: float) -> Signal:
        """Return the part from from_s up to but excluding to_s. It shares the samples."""
        first, end = (math.ceil(min(max((s - self.start_s) * self.rate_hz - 1e-6, 0), len(self))) for s in (from_s, to_s))
        part = copy.copy(self)
        part.samples, part.start_s = self.samples[first:end], self.start_s + first / self.rate_hz
        return part

    def with_samples(self, samples: ArrayLike, unit: str | None = None) -> Signal:
        """Return a signal with other samples at the same rate and start, and in the same unit unless one is given."""
        other = Signal(samples, self.rate_hz, self.start_s, self.unit if unit is None else unit)
        if abs(len(other) - len(self)) > 1 + len(self) // 10:  # a difference or a filter may add or drop a few
            raise ValueError(f"with_samples keeps the rate, and got {len(other)} samples in place of {len(self)}; "
                             "for another rate use Signal(samples, rate_hz, start_s)")
        return other

    def __len__(self) -> int:
        return len(self.samples)

    def __array__(self, dtype: DTypeLike = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.samples, dtype=dtype) if copy else np.asarray(self.samples, dtype=dtype)


def is_of_booleans(signal: Signal) -> bool:
    """Return whether a signal was made of True and False."""
    return signal._is_of_booleans


@dataclass(eq=False, init=False, repr=False)
class Spectra:
    """A spectrogram. power[i, j] is the density, not in dB, at time_s[i] and rate_per_min[j].

    Both axes ascend in even steps. A rate per minute is 60 times the frequency in Hz.
    """

    power: Floats
    time_s: Floats
    rate_per_min: Floats

    def __init__(self, power: ArrayLike, time_s: ArrayLike, rate_per_min: ArrayLike) -> None:
        self.power = floats("power", power, dimensions=2)
        self.time_s = floats("time_s", time_s)
        self.rate_per_min = floats("rate_per_min", rate_per_min)
        wanted = (len(self.time_s), len(self.rate_per_min))
        if self.power.shape != wanted:
            hint = "; pass power.T" if self.power.shape == wanted[::-1] else ""
            raise ValueError(f"power has the shape {self.power.shape}, and must have a row for each time "
                             f"and a column for each rate: {wanted}{hint}")

    def __repr__(self) -> str:
        return f"<Spectra with .power at {len(self.time_s)} of .time_s and {len(self.rate_per_min)} of .rate_per_min>"
