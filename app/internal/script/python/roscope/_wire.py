"""The messages to and from roscope, as docs/script-protocol.md describes them."""

from __future__ import annotations

import json
import os
import threading
from typing import IO, TYPE_CHECKING, Any, Union

import numpy as np

from ._signals import MAX_NUMBERS, Signal, Spectra

if TYPE_CHECKING:
    from ._signals import Floats
    # Decoded JSON, with arrays in place of the references to blocks.
    Message = dict[str, Any]
    Table = dict[str, Union[Floats, list[str]]]

PROTOCOL = 1
MARKER = b"\x1eroscope "


class Cancelled(KeyboardInterrupt):
    """Roscope does not want the present run any more."""


class Refused(ValueError):
    """Roscope cannot give what was asked for."""


def encode(message: Message) -> list[bytes | memoryview]:
    """Return the bytes of a message, in parts. It may have arrays of floats anywhere."""
    blocks: list[Floats] = []

    def refer(array: Floats) -> dict[str, int]:
        blocks.append(array)
        return {"block": len(blocks) - 1}

    body = json.dumps(message, default=refer, allow_nan=False)
    lengths = [block.size for block in blocks]
    if sum(lengths) > MAX_NUMBERS:
        raise ValueError(f"the result is too large: it has {sum(lengths):,} values, and the limit is {MAX_NUMBERS:,}")
    parts: list[bytes | memoryview] = [MARKER + f'{{"blocks":{lengths},{body[1:]}\n'.encode()]
    return parts + [np.ascontiguousarray(block, dtype=np.float64).data for block in blocks]


class Link:
    """The conversation with roscope. It holds what roscope has sent under an id."""

    def __init__(self, reader: IO[bytes], writer: IO[bytes]) -> None:
        self._reader = reader
        self._writer = writer
        self._process = os.getpid()
        # The lock is held from a question to its reply. Roscope listens for questions only while is_open.
        self.lock = threading.RLock()
        self.is_open = True
        self.held: dict[int, Any] = {}

    def write(self, parts: list[bytes | memoryview]) -> None:
        """Send an encoded message."""
        for part in parts:
            self._writer.write(part)
        self._writer.flush()

    def read(self) -> Message:
        """Return the next message, whose arrays are read-only. Raises EOFError if roscope has gone."""
        prefix = self._read_exactly(len(MARKER))
        if prefix != MARKER:
            raise OSError(f"roscope sent {prefix!r} in place of a message")
        references: list[tuple[Message, str]] = []

        def note(node: Message) -> Message:
            references.extend((node, key) for key, value in node.items()
                              if key != "values" and isinstance(value, dict) and "block" in value)
            return node

        message: Message = json.loads(self._reader.readline(), object_hook=note)
        blocks = [np.frombuffer(self._read_exactly(8 * length), dtype=np.float64) for length in message.get("blocks", [])]
        for node, key in references:
            node[key] = blocks[node[key]["block"]]
        return message

    def _read_exactly(self, count: int) -> bytes:
        data = self._reader.read(count)
        if len(data) < count:
            raise EOFError("roscope has ended")
        return data

    def ask(self, question: Message) -> Message:
        """Return roscope's reply, with its signal, spectra or table decoded. An interrupt must not break into this."""
        if os.getpid() != self._process:
            raise RuntimeError("only the script's own process can ask roscope; get what is needed before starting another")
        with self.lock:
            if not self.is_open:
                raise RuntimeError("roscope can be asked only during a run")
            self.write(encode(question))
            reply = self.read()
            if reply["type"] == "cancel":
                raise Cancelled()
            if reply["type"] == "refused":
                raise Refused(reply["text"])
            for key, decode in (("signal", self.signal), ("spectra", self._spectra), ("table", self._table)):
                if key in reply:
                    reply[key] = decode(reply[key])
            for number in reply.get("forget", []):
                self.held.pop(number, None)
            return reply

    def signal(self, sent: Message) -> Signal:
        """Return a signal whose samples come with it or are held."""
        if "samples" in sent:
            self.held[sent["id"]] = sent["samples"]
        return Signal(self.held[sent["id"]].view(), sent["rate_hz"], sent["start_s"], sent["unit"], sent["name"])

    def _spectra(self, sent: Message) -> Spectra:
        if "power" in sent:
            time_s, rate_per_min = sent["time_s"], sent["rate_per_min"]
            self.held[sent["id"]] = (sent["power"].reshape(len(time_s), len(rate_per_min)), time_s, rate_per_min)
        return Spectra(*(array.view() for array in self.held[sent["id"]]))

    def _table(self, sent: Message) -> Table:
        return table(self.held.setdefault(sent["id"], sent))

    def id_of(self, *arrays: Floats) -> int:
        """Return the id under which roscope sent those very samples, or that power and its axes, or else 0."""
        for number, held in self.held.items():
            parts = held if isinstance(held, tuple) else (held,)
            if len(parts) == len(arrays) and all(map(_is_same_memory, parts, arrays)):
                return number
        return 0


def _is_same_memory(held: object, array: Floats) -> bool:
    return isinstance(held, np.ndarray) and held.size > 0 and held.__array_interface__ == array.__array_interface__


def table(sent: Message) -> Table:
    """Return a table's columns by name: arrays of numbers, or lists of texts."""
    return {column["name"]: column["numbers"].view() if "numbers" in column else list(column.get("texts", []))
            for column in sent.get("columns", [])}
