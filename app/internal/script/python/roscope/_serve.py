"""The helper: loads and runs a script whenever roscope asks."""

from __future__ import annotations

import faulthandler
import os
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import TYPE_CHECKING, Any

from ._case import Case
from ._declare import ATTRIBUTE, Declaration
from ._errors import describe
from ._loader import Loader
from ._result import Result, made_at, message_of
from ._wire import PROTOCOL, Cancelled, Link, encode

if TYPE_CHECKING:
    from ._wire import Message


def serve() -> None:
    """Answer roscope's messages until it has gone."""
    helper = Helper(_take_pipes())
    faulthandler.enable()
    try:
        helper.serve()
    except (EOFError, BrokenPipeError):
        os._exit(0)  # without waiting for the script's threads
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(1)


def _take_pipes() -> Link:
    """Take standard input and output for the messages. The script, and any C code in it, reads nothing
    from the one, and writes to standard error through the other."""
    link = Link(os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"))
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return link


def _open_output() -> None:
    """Give a script streams to print to, whatever its last version has done to its own."""
    sys.stdout, sys.stderr = (open(number, "w", buffering=1, encoding="utf-8", errors="backslashreplace", closefd=False)
                              for number in (1, 2))


class Helper:
    """The state between messages."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self._loader: Loader | None = None
        self._function: Callable[..., Any] | None = None
        self._input: Message = {}
        self._events: Message = {}
        # place is the file and line that an error without a frame of the user's is put down to.
        self._place = ("", 0)
        self._is_interrupted = False

    def serve(self) -> None:
        signal.signal(signal.SIGINT, self._interrupt)
        self._link.write(encode({"type": "hello", "protocol": PROTOCOL, "interruptible": True}))
        while True:
            message = self._link.read()
            if message["type"] == "input":
                self._input = message["input"]
                self._link.held.clear()
            elif message["type"] == "events":
                self._events = message["table"]
            else:
                self._answer(self._load if message["type"] == "load" else self._run, message)

    def _answer(self, work: Callable[[Message], Message], request: Message) -> None:
        process = os.getpid()
        self._is_interrupted = False
        self._link.is_open = True
        try:
            parts = _interruptible(work, request)
        except Cancelled:
            self._is_interrupted = True
        except BaseException as error:
            parts = encode(describe(error, self._loader.current.texts if self._loader else (), self._place))
        for stream in (sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__):
            with suppress(Exception):
                stream.flush()
        if os.getpid() != process:  # the script has forked, and this is the child
            os._exit(0)
        signal.signal(signal.SIGINT, self._interrupt)  # the script may have set its own
        with self._link.lock:
            self._link.is_open = False
            # A script that has caught the interrupt has no sound result.
            self._link.write(encode({"type": "cancelled"}) if self._is_interrupted else parts)

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        """Cancel the script, unless that would break off an import or a message. Roscope then interrupts again."""
        while frame is not None:
            if frame.f_code is Link.ask.__code__ or frame.f_code.co_filename.startswith("<frozen importlib"):
                return
            if frame.f_code is _interruptible.__code__:
                self._is_interrupted = True
                raise Cancelled()
            frame = frame.f_back

    def _load(self, request: Message) -> Message:
        self._place = (request["path"], 0)
        self._function = None
        _open_output()
        if self._loader is None:
            sys.argv = [request["path"]]
            self._loader = Loader(self._link, request["path"])
        self._function = self._loader.load(request["version"], request.get("source", ""))
        if self._is_interrupted:  # and the script has caught that, so its top level has not run as written
            self._loader.current.function = None
        return {"type": "method", "declaration": getattr(self._function, ATTRIBUTE).message}

    def _run(self, request: Message) -> Message:
        if self._function is None or self._loader is None:
            raise RuntimeError("no script is loaded")
        self._place = (self._loader.path, 0)
        declaration: Declaration = getattr(self._function, ATTRIBUTE)
        arguments = {name: parameter.argument(request["values"][name]) for name, parameter in declaration.parameters.items()}
        result = self._function(Case(self._link, self._input, self._events), **arguments)
        if not isinstance(result, Result):
            found = "nothing" if result is None else f"a {type(result).__name__}"
            raise TypeError(f"the method returned {found}, and must return a Result(time_s=..., state=...)")
        if made_at(result)[0] in self._loader.current.texts:
            self._place = made_at(result)
        return {"type": "result", "result": message_of(result, self._link), "path": self._place[0], "line": self._place[1]}


def _interruptible(work: Callable[[Message], Message], request: Message) -> list[bytes | memoryview]:
    """Return the encoded answer. An interrupt raises Cancelled only below this frame."""
    return encode(work(request))
