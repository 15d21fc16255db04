"""Cases for a notebook: from files of any format that roscope reads, or from arrays."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from ._case import Case, Event, Outputs
from ._program import ProgramLink
from ._signals import Signal, floats

if TYPE_CHECKING:
    from ._wire import Message


class OpenCase(Case):
    """A case with a roscope program behind it, which ends with close(), at the end of a with block, or with the case.

    origin is "recorded", "simulated" or "mixture", and "" for arrays. warnings tell what a reader guessed or left out.
    """

    def __init__(self, link: ProgramLink) -> None:
        super().__init__(link, link.input, link.events)
        self._program = link
        self.origin: str = link.hello.get("text", "")
        self.warnings: list[str] = link.hello["outputs"].get("warnings", [])

    def run(self, method: str, /, **parameters: float | bool | str) -> Outputs:
        """Run a built-in method. The parameters are named as for --set; the others are the case file's, or the defaults."""
        outputs = super().run(method, **parameters)
        for warning in outputs.warnings:
            warnings.warn(f"{method}: {warning}", stacklevel=2)
        return outputs

    def close(self) -> None:
        """End the program. The arrays that it has given stay valid."""
        self._program.close()

    def __enter__(self) -> OpenCase:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def read(*paths: str | os.PathLike[str], rate_hz: float | None = None, offsets_s: Sequence[float] = (),
         roles: Mapping[str, str | int | Sequence[str | int]] | None = None, derive: str | Sequence[str] = ()) -> OpenCase:
    """Read a recording, several on one clock, or a case file. A script that a case file names is not run.

    The other arguments are those of the commands: rate_hz is --rate, offsets_s is --offset, derive is --derive,
    and roles={"ppg": "Pleth"} is --channel ppg=Pleth. A file that cannot be read raises ValueError or OSError.
    """
    if not paths:
        raise TypeError("read needs the path of a recording or a case file")
    files = [os.path.abspath(os.path.expanduser(path)) for path in paths]
    for file in files:
        os.stat(file)
    flags = [] if rate_hz is None else [f"--rate={float(rate_hz)!r}"]
    flags += [f"--offset={float(offset_s)!r}" for offset_s in offsets_s]
    flags += [f"--derive={formula}" for formula in ([derive] if isinstance(derive, str) else derive)]
    for role, channels in (roles or {}).items():
        flags += [f"--channel={role}={channel}" for channel in ([channels] if isinstance(channels, (str, int)) else channels)]
    case = OpenCase(ProgramLink([*flags, "--", *files], []))
    for warning in case.warnings:
        warnings.warn(warning, stacklevel=2)
    return case


def from_signals(*, events: Iterable[Event] = (), **roles: Signal | Sequence[Signal]) -> OpenCase:
    """Make a case of arrays, each named by its role: from_signals(ppg=Signal(x, 125), accel=[ax, ay, az]).

    Events with the label "compression" count as a device's marks. The samples are copied.
    """
    channels: list[Message] = []
    ids: dict[str, list[int]] = {}
    for role, given in roles.items():
        for signal in given if isinstance(given, (list, tuple)) else [given]:
            if not isinstance(signal, Signal):
                raise TypeError(f"{role} must be a Signal(samples, rate_hz) or a list of them, not {type(signal).__name__}")
            number = len(ids.setdefault(role, [])) + 1
            channels.append({"id": len(channels) + 1, "name": signal.name or (role if number == 1 else f"{role} {number}"),
                             "unit": signal.unit, "rate_hz": signal.rate_hz, "start_s": signal.start_s,
                             "samples": floats(role, signal.samples).copy()})
            ids[role].append(len(channels))
    if not channels:
        raise TypeError("from_signals needs a signal, as in from_signals(ppg=Signal(samples, rate_hz))")
    listed = [Event(*event) for event in events]
    columns = [{"name": "time_s", "numbers": floats("an event's time_s", [event.time_s for event in listed])},
               {"name": "duration_s", "numbers": floats("an event's duration_s", [event.duration_s for event in listed])},
               {"name": "label", "texts": [str(event.label) for event in listed]},
               {"name": "rater", "texts": [str(event.rater) for event in listed]}]
    message = {"type": "input", "input": {"channels": channels, "roles": ids}, "table": {"columns": columns}}
    return OpenCase(ProgramLink([], [message]))
