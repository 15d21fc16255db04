"""Reads samples at 250 Hz as JSON (null is missing), and prints what SciPy makes of them, by formula."""

import json
import math
import sys

import numpy as np
from numpy.typing import NDArray
from scipy import integrate, signal

RATE_HZ = 250


def filtered(x: NDArray[np.float64], sos: NDArray[np.float64], narrowest_hz: float) -> NDArray[np.float64]:
    present = ~np.isnan(x)
    index = np.arange(len(x))
    bridged = np.interp(index, index[present], x[present])
    pad = min(len(x) - 1, math.ceil(4 * RATE_HZ / narrowest_hz))
    return np.where(present, signal.sosfiltfilt(sos, bridged, padlen=pad), np.nan)


def butter(edges: float | list[float], kind: str) -> NDArray[np.float64]:
    return np.asarray(signal.butter(4, edges, kind, fs=RATE_HZ, output="sos"))


def notch(hz: float, quality: float) -> NDArray[np.float64]:
    return np.asarray(signal.tf2sos(*signal.iirnotch(hz, quality, fs=RATE_HZ)))


def main() -> None:
    given = json.load(sys.stdin)
    x, gappy = np.array(given["x"], float), np.array(given["gappy"], float)
    results = {
        "lowpass(x, 10)": filtered(x, butter(10, "lowpass"), 10),
        "lowpass(gappy, 10)": filtered(gappy, butter(10, "lowpass"), 10),
        "highpass(x, 0.05)": filtered(x, butter(0.05, "highpass"), 0.05),
        "highpass(gappy, 1)": filtered(gappy, butter(1, "highpass"), 1),
        "bandpass(x, 0.5, 40)": filtered(x, butter([0.5, 40], "bandpass"), 0.5),
        "notch(x, 50)": filtered(x, notch(50, 30), 50 / 30),
        "notch(x, 100, 10)": filtered(x, notch(100, 10), 10),
        "derivative(x)": np.gradient(x, 1 / RATE_HZ),
        "integral(x)": integrate.cumulative_trapezoid(x, dx=1 / RATE_HZ, initial=0),
    }
    json.dump({text: [None if np.isnan(v) else v for v in y] for text, y in results.items()}, sys.stdout)


main()
