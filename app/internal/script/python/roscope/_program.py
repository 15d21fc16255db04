"""Starts the roscope program for a notebook, and talks to it through its standard streams."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
import weakref
from contextlib import suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING

from ._wire import PROTOCOL, Link, Refused, encode

if TYPE_CHECKING:
    from ._wire import Message

# 'roscope examples' writes the program's path into this file.
REMEMBERED = Path(__file__).with_name("program.txt")
REMEDY = "run 'roscope examples FOLDER' again, or give the program's path in the variable ROSCOPE_PROGRAM"


def find_program() -> str:
    """Return the program that ROSCOPE_PROGRAM names, else the one that wrote this module, else the one on PATH."""
    if named := os.environ.get("ROSCOPE_PROGRAM"):
        if found := shutil.which(named):
            return os.path.abspath(found)
        raise FileNotFoundError(f"ROSCOPE_PROGRAM is {named!r}, which is no program")
    remembered = os.fsdecode(REMEMBERED.read_bytes()).rstrip("\r\n") if REMEMBERED.is_file() else ""
    if found := (remembered and shutil.which(remembered)) or shutil.which("roscope"):
        return os.path.abspath(found)
    where = f"at {remembered} nor on PATH" if remembered else "beside this module nor on PATH"
    raise FileNotFoundError(f"the roscope program is neither {where}; {REMEDY}")


class ProgramLink(Link):
    """The conversation with a 'roscope serve' of its own.

    The program ends when this object is closed or collected and, since its input then ends, when Python does.
    An interrupt ends it too, and the next question starts it again.
    """

    def __init__(self, arguments: list[str], first_messages: list[Message]) -> None:
        self._command = [find_program(), "serve", *arguments]
        self._first_messages = first_messages
        self._is_closed = False
        self.hello, self.input, self.events = self._start()

    def _start(self) -> tuple[Message, Message, Message]:
        """Start the program, and return its greeting, the case's channels and its events."""
        self._errors = tempfile.TemporaryFile()
        # In a session of its own the program is spared the Ctrl+C that is meant for another cell.
        child = subprocess.Popen(self._command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors,
                                 start_new_session=True)
        self._end = weakref.finalize(self, _end, child, self._errors, os.getpid())
        self._child = child
        assert child.stdout and child.stdin
        super().__init__(child.stdout, child.stdin)
        try:
            for message in self._first_messages:
                self.write(encode(message))
            hello = self.read()
            if hello.get("protocol") != PROTOCOL:
                raise RuntimeError(f"this module and {self._command[0]} are of different versions; {REMEDY}")
            return hello, self.read()["input"], self.read()["table"]
        except (EOFError, BrokenPipeError):
            raise ValueError(self._last_words()) from None
        except BaseException:
            self._end()
            raise

    def _last_words(self) -> str:
        """Return why the program has ended."""
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(5)
        self._errors.seek(0)
        text = self._errors.read(4000).decode(errors="replace").split("\nSee 'roscope")[0].strip()
        self._end()
        if text.startswith(('roscope: "serve"', "roscope: unknown flag")):
            return f"{self._command[0]} is older than this module; {REMEDY}"
        text = text.removeprefix("roscope: ").replace("--rate HZ", "rate_hz=...")
        return text or f"{self._command[0]} has ended with status {self._child.returncode}"

    def ask(self, question: Message) -> Message:
        """Return the program's reply."""
        if os.getpid() != self._process:
            raise RuntimeError("a case belongs to the process that read it; read it again in this one")
        with self.lock:
            if self._is_closed:
                raise ValueError("the case is closed")
            if not self._end.alive:
                self._restart()
            try:
                return super().ask(question)
            except Refused:
                raise
            except (EOFError, BrokenPipeError):
                raise RuntimeError(f"roscope has stopped: {self._last_words()}") from None
            except BaseException:  # the reply would be taken for that of the next question
                self._end()
                raise

    def _restart(self) -> None:
        lock = self.lock
        hello, _, _ = self._start()
        self.lock = lock
        if hello["source"] != self.hello["source"]:
            self._end()
            raise RuntimeError("the case has changed on disk since it was read; read it again")

    def close(self) -> None:
        """End the program."""
        self._is_closed = True
        self._end()


def _end(child: subprocess.Popen[bytes], errors: IO[bytes], owner: int) -> None:
    if os.getpid() != owner:  # a fork must leave its parent's program alone
        return
    child.kill()
    child.wait()
    for stream in child.stdin, child.stdout, errors:
        with suppress(OSError):
            if stream:
                stream.close()
