"""Loads the versions of a script, with the user's own modules beside it."""

from __future__ import annotations

import importlib
import importlib.machinery as machinery
import linecache
import os
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from types import CodeType, ModuleType
from typing import Any

from ._declare import ATTRIBUTE
from ._wire import Link

# How many versions stay loaded: a script and its pinned twin.
KEPT_VERSIONS = 2


@dataclass
class Version:
    """One version of the script. function is None until its top level has run to the end."""

    texts: dict[str, str] = field(default_factory=dict)
    modules: dict[str, ModuleType] = field(default_factory=dict)
    function: Callable[..., Any] | None = None


class Loader:
    """Loads the script at one path. It takes the text of every module in the script's folder from roscope, which
    so knows what to watch, and gives each version the text that it began with."""

    def __init__(self, link: Link, path: str) -> None:
        self.path = path
        self.current = Version()
        self._link = link
        self._versions: dict[int, Version] = {}
        self._folder = os.path.dirname(os.path.realpath(path))
        # A virtual environment may lie in the script's folder, and its packages are not the user's.
        entries = [os.path.realpath(entry) for entry in sys.path]
        self._libraries = [entry for entry in entries if entry != self._folder and _is_within(entry, self._folder)]
        # The folder comes after the standard library, so that a random.py in it breaks nothing.
        standard = [i for i, entry in enumerate(sys.path)
                    if _is_within(entry, os.path.dirname(os.__file__)) and "-packages" not in entry]
        sys.path.insert(max(standard, default=len(sys.path)) + 1, self._folder)
        sys.path_hooks.insert(0, self._finder)
        sys.path_importer_cache.pop(self._folder, None)

    def load(self, number: int, text: str) -> Callable[..., Any]:
        """Make a version the current one, run its top level unless that has been done, and return its method."""
        self.current.modules = {name: module for name, module in list(sys.modules.items()) if self._is_own(module)}
        for name in self.current.modules:
            del sys.modules[name]
        self.current = self._versions.pop(number, Version())
        sys.modules.update(self.current.modules)
        for path, kept in self.current.texts.items():
            _show_in_tracebacks(path, kept)
        if self.current.function is None:
            self.current.function = self._execute(text)
        self._versions[number] = self.current
        for old in list(self._versions)[:-KEPT_VERSIONS]:
            del self._versions[old]
        return self.current.function

    def _execute(self, text: str) -> Callable[..., Any]:
        importlib.invalidate_caches()
        os.chdir(self._folder)
        module = ModuleType(self._module_name())
        module.__file__ = self.path
        sys.modules[module.__name__] = module
        exec(self._compile(self.path, text), vars(module))
        found = {id(value): value for value in vars(module).values()
                 if callable(value) and ATTRIBUTE in getattr(value, "__dict__", ())}
        own = [function for function in found.values() if function.__module__ == module.__name__]
        functions: list[Callable[..., Any]] = own or list(found.values())
        if not functions:
            raise NoMethod("there is no method in it: put @method(roles=[...]) above the function that takes the case")
        if len(functions) > 1:
            names = ", ".join(function.__name__ for function in functions)
            raise NoMethod(f"it has several methods ({names}), and a file holds one")
        return functions[0]

    def _module_name(self) -> str:
        """Return the name by which another process could import the script, unless that means another module."""
        name = os.path.splitext(os.path.basename(self.path))[0]
        spec = machinery.PathFinder.find_spec(name) if name.isidentifier() and name not in sys.modules else None
        is_script = spec is not None and spec.origin == os.path.realpath(self.path) and name not in sys.builtin_module_names
        return name if is_script else "__script__"

    def _compile(self, path: str, text: str) -> CodeType:
        self.current.texts[path] = text
        _show_in_tracebacks(path, text)
        code: CodeType = compile(text, path, "exec", dont_inherit=True)
        return code

    def _is_own(self, module: object) -> bool:
        names = vars(module) if type(module) is ModuleType else {}
        if isinstance(names.get("__file__"), str):
            return names["__file__"] in self.current.texts
        # A folder without __init__.py is a package too, and keeps its modules as attributes.
        return any(map(self._is_own_folder, getattr(names.get("__path__"), "_path", [])))

    def _is_own_folder(self, folder: str) -> bool:
        return _is_within(folder, self._folder) and not any(_is_within(folder, library) for library in self._libraries)

    def _finder(self, folder: str) -> machinery.FileFinder:
        """Return the finder of the modules in one of the user's folders. It is a hook for sys.path_hooks."""
        if not self._is_own_folder(os.path.abspath(folder)) or not os.path.isdir(folder):
            raise ImportError("not a folder of the script's")
        loader, process = self, os.getpid()

        class SourceLoader(machinery.SourceFileLoader):
            def get_code(self, fullname: str) -> CodeType | None:
                if os.getpid() != process:
                    return super().get_code(fullname)
                return loader._compile(self.path, loader._link.ask({"type": "read", "path": self.path}).get("source", ""))

        return machinery.FileFinder(os.path.abspath(folder), (machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES),
                                    (SourceLoader, machinery.SOURCE_SUFFIXES))


class NoMethod(Exception):
    """A script has no method, or several."""


def _is_within(path: str, folder: str) -> bool:
    return os.path.join(path, "").startswith(os.path.join(folder, ""))


def _show_in_tracebacks(path: str, text: str) -> None:
    # An entry without a time of change is never checked against the disk.
    linecache.cache[path] = (len(text), None, [line + "\n" for line in text.split("\n")], path)
