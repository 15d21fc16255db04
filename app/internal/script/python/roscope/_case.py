"""A case as a script sees it, and what the built-in methods make of it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple, TypeVar, cast

import numpy as np

from ._signals import Signal, Spectra, floats
from ._wire import Link, Refused, table

if TYPE_CHECKING:
    from ._signals import Floats
    from ._wire import Message, Table

T = TypeVar("T")


class Missing(KeyError):
    """There is nothing of that name."""

    def __str__(self) -> str:
        return str(self.args[0])  # a KeyError would put it in quotes


class Event(NamedTuple):
    """A marked moment or, with a duration, an interval."""

    time_s: float
    duration_s: float
    label: str
    rater: str


class Case:
    """The channels of a case, on one clock. case["ppg"] is the channel of that role, or else of that name."""

    def __init__(self, link: Link, sent_input: Message, sent_events: Message) -> None:
        self._link = link
        self._channels: list[Message] = sent_input["channels"]
        self._roles: dict[str, list[int]] = sent_input["roles"]
        self._marks: Message = sent_input["marks"]
        self._events = sent_events

    @property
    def names(self) -> list[str]:
        """The names of all channels."""
        return [channel["name"] for channel in self._channels]

    @property
    def roles(self) -> list[str]:
        """The roles that some channel has."""
        return list(self._roles)

    @property
    def events(self) -> list[Event]:
        """The events, in order of time."""
        columns = table(self._events)
        rows = zip(*(columns[name] for name in Event._fields))
        return [Event(float(time_s), float(duration_s), str(label), str(rater)) for time_s, duration_s, label, rater in rows]

    @property
    def device_marks(self) -> dict[str, Floats]:
        """The compressions that a device recorded, as the columns time_s, depth_mm and rate_per_min."""
        return cast("dict[str, Floats]", table(self._marks))

    def __getitem__(self, key: str) -> Signal:
        found = self.get(key)
        if found is None:
            raise Missing(f"the case has no channel with the role or name {key!r}; "
                          f"its roles are {self.roles}, and its channels {self.names}")
        return found

    def __contains__(self, key: str) -> bool:
        return bool(self._find(key))

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __repr__(self) -> str:
        return f"<Case with the channels {self.names} and the roles {self.roles}>"

    def get(self, key: str) -> Signal | None:
        """Return case[key], or None if there is no such channel."""
        found = self._find(key)
        return self._signal(found[0]) if found else None

    def all(self, key: str) -> list[Signal]:
        """Return every channel of a role or name, such as the axes of "accel"."""
        return [self._signal(channel) for channel in self._find(key)]

    def run(self, method: str, /, **parameters: float | bool | str) -> Outputs:
        """Run a built-in method on the case, at its defaults but for the parameters, which are named as for --set."""
        settings = [f"{name}={value}" for name, value in parameters.items()]
        return Outputs(self._link, method, settings)

    def _find(self, key: str) -> list[Message]:
        def of_role(role: str) -> list[Message]:
            return [channel for number in self._roles.get(role, []) for channel in self._channels if channel["id"] == number]

        if not isinstance(key, str):
            raise TypeError(f"a channel is chosen by its role or name, as in case['ppg'], not by {key!r}")
        return (of_role(key) or [channel for channel in self._channels if channel["name"] == key] or of_role(key.lower())
                or [channel for channel in self._channels if channel["name"].lower() == key.lower()])

    def _signal(self, channel: Message) -> Signal:
        if "samples" not in channel and channel["id"] not in self._link.held:
            self._link.ask({"type": "channel", "id": channel["id"]})
        return self._link.signal(channel)


class Outputs:
    """A run of a built-in method. Each signal, spectrogram and table is fetched when it is first used, and is read-only.

    signals and spectra are named as the method's panes are, such as "clean" and "spectrogram".
    tables holds each table as a dict of columns, and measures the figures that sum up the run.
    """

    def __init__(self, link: Link, method: str, settings: list[str]) -> None:
        def ask(kind: str, name: str = "") -> Message:
            return link.ask({"type": kind, "method": method, "settings": settings, "name": name})

        def names(kind: str) -> list[str]:
            return list(ask("names")["outputs"].get(kind, []))

        summary = ask("builtin")["outputs"]
        self.method = method
        self.signals: Mapping[str, Signal] = _Fetched(ask, "signal", lambda: names("signals"))
        self.spectra: Mapping[str, Spectra] = _Fetched(ask, "spectra", lambda: names("spectra"))
        self.tables: Mapping[str, Table] = _Fetched(ask, "table", lambda: list(summary.get("tables", [])))
        self.measures: dict[str, float] = {
            measure["name"]: math.nan if measure["value"] is None else measure["value"]
            for measure in summary.get("measures", [])}
        self.warnings: list[str] = summary.get("warnings", [])

    @property
    def time_s(self) -> Floats:
        """A detector's times: the end of each window."""
        return self._seconds("time_s")

    @property
    def state(self) -> Floats:
        """A detector's state at each of time_s: 0 to 3, or NaN."""
        return self._seconds("state")

    @property
    def pulse_rate_per_min(self) -> Floats:
        """A detector's pulse rate at each of time_s, or NaN."""
        return self._seconds("pulse_rate_per_min")

    def _seconds(self, column: str) -> Floats:
        return floats(column, np.asarray(self.tables["seconds"][column]))

    def __repr__(self) -> str:
        return f"<Outputs of {self.method}, with .signals, .spectra, .tables and .measures>"


class _Fetched(Mapping[str, T]):
    """A mapping that fetches each value once, when it is first used."""

    def __init__(self, ask: Callable[[str, str], Message], kind: str, names: Callable[[], list[str]]) -> None:
        self._ask = ask
        self._kind = kind
        self._names = names
        self._values: dict[str, T] = {}

    def __getitem__(self, name: str) -> T:
        if name not in self._values:
            try:
                self._values[name] = self._ask(self._kind, str(name))[self._kind]
            except Refused as error:
                raise Missing(str(error)) from None
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names())

    def __len__(self) -> int:
        return len(self._names())

    def __repr__(self) -> str:
        return f"<{', '.join(self)}>"
