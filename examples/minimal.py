import numpy as np
from roscope import Case, Result, method, slider


@method(roles=["ppg"], threshold=slider(0.1, 0, 0.5))  # the default, the least and the greatest
def run(case: Case, threshold: float) -> Result:
    """A pulse is one strong rate in the slope of the PPG, once the compressions are cancelled."""
    ppg = case.run("pulse").signals["clean"]  # case["ppg"] is the PPG as recorded
    n, hop = round(5 * ppg.rate_hz), round(ppg.rate_hz)  # a window of 5 s, every second
    windows = np.lib.stride_tricks.sliding_window_view(np.gradient(ppg.samples), n)[::hop]
    power = np.abs(np.fft.rfft(windows * np.hanning(n))) ** 2
    rate = 60 * np.fft.rfftfreq(n, 1 / ppg.rate_hz)[power.argmax(axis=1)]
    share = power.max(axis=1) / (power.sum(axis=1) + 1e-300)
    pulse = (share > threshold) & (rate > 40) & (rate < 250)
    return Result(ppg.time_s[n - 1::hop], pulse, np.where(pulse, rate, np.nan), signals={"share": share})
