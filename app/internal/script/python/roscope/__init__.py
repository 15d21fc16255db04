"""Write a method for roscope, the viewer for resuscitation signals.

    from roscope import Result, method, slider

    @method(roles=["ppg"], threshold=slider(0.3, 0, 1))
    def run(case, threshold):
        ppg = case["ppg"]
        ...
        return Result(time_s=t, state=state, pulse_rate_per_min=rate)

Then: roscope RECORDING --method THAT_FILE.py
"""

from ._case import Case, Event, Outputs
from ._declare import choice, method, slider
from ._result import Result
from ._signals import Signal, Spectra

__all__ = ["Case", "Event", "Outputs", "Result", "Signal", "Spectra", "choice", "method", "slider"]
