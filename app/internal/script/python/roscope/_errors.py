"""Puts an exception into words for the script's author."""

from __future__ import annotations

import linecache
import sys
import traceback
from collections.abc import Container
from typing import TYPE_CHECKING

from ._case import Missing
from ._loader import NoMethod
from ._wire import Refused

if TYPE_CHECKING:
    from ._wire import Message

MAX_FRAMES = 30
MAX_CHARACTERS = 2000


def describe(error: BaseException, own_files: Container[str], place: tuple[str, int]) -> Message:
    """Return the message for an exception, with the frames in own_files alone. place stands in if there are none."""
    frames = [traceback.FrameSummary(frame.f_code.co_filename, line, frame.f_code.co_name)
              for frame, line in traceback.walk_tb(error.__traceback__) if frame.f_code.co_filename in own_files][-MAX_FRAMES:]
    path, line = (frames[-1].filename, frames[-1].lineno or 0) if frames else place
    lines = traceback.format_list(frames)
    text = _text(error)[:MAX_CHARACTERS]
    if isinstance(error, SyntaxError) and error.filename is not None and error.filename in own_files:
        path, line = error.filename, error.lineno or 0
        text = f"{type(error).__name__}: {error.msg}"
        error.text = linecache.getline(path, line) or None  # Python reads it from the disk, which may have a newer version
        lines += traceback.format_exception_only(type(error), error)[:-1]
    shown = "".join(["Traceback (most recent call last):\n", *lines, text, "\n"]) if lines else ""
    hint = _hint(error, text)
    return {"type": "error", "text": f"{text.rstrip('.')}. {hint}" if hint else text,
            "path": path, "line": line, "traceback": shown}


def _text(error: BaseException) -> str:
    try:
        detail = str(error)
    except Exception:
        detail = ""
    if isinstance(error, (NoMethod, Missing, Refused)):
        return detail
    if isinstance(error, SystemExit):
        return f"the script called exit({'' if error.code is None else repr(error.code)})"
    name = "MemoryError" if isinstance(error, MemoryError) else type(error).__name__
    return f"{name}: {detail}" if detail else name


def _hint(error: BaseException, text: str) -> str:
    if isinstance(error, SystemExit):
        return "A method must return a Result"
    if isinstance(error, ValueError) and "read-only" in text:
        return "Roscope's arrays are kept for the next run, so change a copy: x = ppg.samples.copy(), or x = x - mean"
    if isinstance(error, EOFError) and "reading a line" in text or text == "BdbQuit":
        return "A script has no keyboard for input() or a debugger; declare a slider, or print"
    if isinstance(error, ImportError) and "relative import" in text:
        return "Import a module beside the script by its plain name: import helper"
    if isinstance(error, ModuleNotFoundError):
        return f"The interpreter is {sys.executable}; install the package for it, or name another in ROSCOPE_PYTHON"
    if isinstance(error, (TypeError, AttributeError)) and "'Signal'" in text:
        return "A Signal's numbers are its .samples, and it has .rate_hz, .start_s, .time_s and .unit"
    if isinstance(error, (TypeError, IndexError)) and "integer" in text and any(w in text for w in ("float", "indices")):
        return "Use int(), or whole=True if the number comes from a slider"
    return ""
