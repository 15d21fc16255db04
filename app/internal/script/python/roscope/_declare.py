"""The decorator that makes a function a method, and its kinds of parameter."""

from __future__ import annotations

import functools
import inspect
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar, cast, overload

if TYPE_CHECKING:
    from ._wire import Message

F = TypeVar("F", bound=Callable[..., Any])

# The attribute of a decorated function that has its Declaration.
ATTRIBUTE = "_roscope_declaration"


@dataclass(frozen=True)
class Parameter:
    """A slider or a choice. argument turns roscope's number into what the function is given."""

    message: Message
    argument: Callable[[float], object]


@dataclass(frozen=True)
class Declaration:
    """What the decorator was told."""

    message: Message
    parameters: dict[str, Parameter]


def slider(default: float, least: float, greatest: float, *, whole: bool = False, log: bool = False,
           unit: str = "", label: str = "", help: str = "") -> Parameter:
    """Declare a number from least to greatest. The function gets a float or, with whole, an int.

    log makes the slider and a sweep's steps logarithmic. label stands in the window in place of the name.
    """
    default, least, greatest = float(default), float(least), float(greatest)
    if not -math.inf < least < greatest < math.inf or not least <= default <= greatest:
        raise ValueError(f"slider({default:g}, {least:g}, {greatest:g}) must be slider(default, least, greatest): "
                         "finite, with least below greatest and the default from the one to the other")
    message = {"default": default, "least": least, "greatest": greatest, "whole": bool(whole), "log": bool(log),
               "unit": str(unit), "label": str(label), "help": str(help)}
    return Parameter(message, int if whole else float)


def choice(default: object, among: Sequence[object] = (False, True), *, label: str = "", help: str = "") -> Parameter:
    """Declare one of some values, as in choice("hann", ["hann", "boxcar"]). choice(False) is a switch.

    The function gets the value itself. The window and --set show it in lower case.
    """
    values = [] if isinstance(among, str) else list(among)
    if default not in values:
        raise ValueError(f"choice(default, [value, ...]) must list its default, and {default!r} is not among {among!r}")
    message = {"default": values.index(default), "choices": [str(getattr(value, "__name__", value)) for value in values],
               "label": str(label), "help": str(help)}
    return Parameter(message, lambda index: values[int(index)])


@overload
def method(function: F, /) -> F: ...


@overload
def method(*, roles: Sequence[str | Sequence[str]] = (), optional: Sequence[str] = (), title: str = "",
           **parameters: Parameter) -> Callable[[F], F]: ...


def method(function: F | None = None, /, *, roles: Sequence[str | Sequence[str]] = (), optional: Sequence[str] = (),
           title: str = "", **parameters: Parameter) -> F | Callable[[F], F]:
    """Make a function the script's method. It is called with the case, and with each parameter by name.

    roles are those that the case must have; of a list within the list, such as ["tti", "accel"], any one will do.
    optional are those that it reads if they are there. The first paragraph of its docstring is the method's summary.
    In a notebook it can be called on a case of read(), and the parameters that are left out have their defaults.
    """
    if function is not None and not callable(function):
        raise TypeError(f"@method takes its arguments by name, as in @method(roles={function!r})")
    for name, parameter in parameters.items():
        if not isinstance(parameter, Parameter):
            raise TypeError(f"{name} must be slider(default, least, greatest) or choice(default, [value, ...]), "
                            f"not {parameter!r}; the other arguments of @method are roles, optional and title")
    needs = [{"roles": [str(role) for role in _listed(need)], "optional": is_optional}
             for listed, is_optional in ((roles, False), (optional, True)) for need in _listed(listed)]
    params = [{"name": name, **parameter.message} for name, parameter in parameters.items()]

    def decorate(function: F) -> F:
        try:
            inspect.signature(function).bind(None, **parameters)
        except TypeError as error:
            wanted = ", ".join(["case", *parameters])
            raise TypeError(f"the function must take the case and each parameter of @method, as in "
                            f"def {getattr(function, '__name__', 'run')}({wanted}): {error}") from None
        summary = " ".join((inspect.getdoc(function) or "").split("\n\n")[0].split())
        message = {"title": str(title), "summary": summary, "needs": needs, "params": params}
        defaults = {name: parameter.argument(parameter.message["default"]) for name, parameter in parameters.items()}

        @functools.wraps(function)
        def with_defaults(*args: object, **kwargs: object) -> object:
            positional = inspect.signature(function).bind_partial(*args).arguments if len(args) > 1 else {}
            return function(*args, **{**{name: value for name, value in defaults.items() if name not in positional}, **kwargs})

        setattr(with_defaults, ATTRIBUTE, Declaration(message, parameters))
        return cast(F, with_defaults)

    return decorate if function is None else decorate(function)


def _listed(roles: str | Sequence[str | Sequence[str]]) -> Sequence[str | Sequence[str]]:
    if not isinstance(roles, (str, list, tuple)):
        raise TypeError(f"roles must be a list such as ['ppg', 'tti'], not {roles!r}")
    return [roles] if isinstance(roles, str) else roles
