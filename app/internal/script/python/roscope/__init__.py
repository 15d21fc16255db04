"""Write a method for roscope, the viewer for resuscitation signals.

    from roscope import Result, method, slider

    @method(roles=["ppg"], threshold=slider(0.3, 0, 1))
    def run(case, threshold):
        ppg = case["ppg"]
        ...
        return Result(time_s=t, state=state, pulse_rate_per_min=rate)

Then: roscope RECORDING --method THAT_FILE.py

In a notebook, read any recording and run any built-in method:

    case = roscope.read("pig7.edf")
    clean = case.run("pulse", mu=0.004).signals["clean"].samples
"""

from ._case import Case, Event, Outputs
from ._declare import choice, method, slider
from ._notebook import from_signals, read
from ._result import Result
from ._signals import Signal, Spectra

__all__ = ["Case", "Event", "Outputs", "Result", "Signal", "Spectra", "choice", "from_signals", "method", "read", "slider"]
