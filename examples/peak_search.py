"""Replaces one stage of the method pulse: its search for the pulse among the peaks of the spectrum."""

import numpy as np
from roscope import Case, Result, method, slider


@method(roles=["ppg"], title="Steady peak",
        least_share=slider(0.3, 0, 1, help="The share of the power that must lie within 10 /min of the peak."),
        steady_rows=slider(3, 1, 10, whole=True, help="For how many seconds the peak must stay within 10 /min."),
        mu=slider(0.002, 0.0005, 0.02, log=True, help="The step size of the canceller, which is passed on to pulse."))
def run(case: Case, least_share: float, steady_rows: int, mu: float) -> Result:
    """Takes the highest peak of pulse's AR spectrogram as the pulse, if it is strong and steady."""
    pulse = case.run("pulse", mu=mu)  # all earlier stages; only those that mu changes are run again
    spectra = pulse.spectra["spectrogram"]
    power, rates = spectra.power, spectra.rate_per_min

    allowed = (rates >= 40) & (rates <= 250)
    peak = rates[allowed][power[:, allowed].argmax(axis=1)]
    near_peak = np.abs(rates - peak[:, np.newaxis]) <= 10
    share = np.sum(power, axis=1, where=near_peak) / power.sum(axis=1)
    strong = (share >= least_share) & (peak > 40) & (peak < 250)  # at either end it is a slope, not a peak

    steady = strong.copy()
    for back in range(1, steady_rows):
        steady[:back] = False
        steady[back:] &= strong[:-back] & (np.abs(peak[back:] - peak[:-back]) <= 10)

    return Result(
        time_s=pulse.time_s,
        state=np.where(np.isnan(share), np.nan, 2 * steady),  # no spectrum, no answer
        pulse_rate_per_min=np.where(steady, peak, np.nan),
        reason=list(np.select([steady, strong], ["a steady peak", "the peak wanders"], "no strong peak")),
        signals={"clean": pulse.signals["clean"], "share": share},
        spectra={"spectrogram": spectra},
    )
