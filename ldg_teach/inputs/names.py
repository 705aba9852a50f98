"""Names of parts and of arguments, however they are spelt."""

import difflib
import functools
import inspect
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from ldg_teach.inputs import described

T = TypeVar("T")


def one_of(name: str, value: Any, names: Iterable[str], otherwise: str = "") -> str:
    """Return the one of `names` that `value` spells, in any letter case."""
    names = list(names)
    allowed = "one of " + ", ".join(map(repr, names)) + (f", or {otherwise}" if otherwise else "")
    if not isinstance(value, str):
        raise TypeError(f"{name} must be {allowed}, but got {described(value)}.")
    spelt = spelling(value)
    if spelt not in names:
        raise ValueError(f"{name} must be {allowed}, but got {value!r}.{nearest(spelt, names)}")
    return spelt


def spelling(name: Any) -> str:
    """A name in lower case with hyphens, however it was typed. Anything but text is no name."""
    return "-".join(name.lower().replace("_", " ").split()) if isinstance(name, str) else ""


def nearest(word: str, names: Iterable[str], cutoff: float = 0.5) -> str:
    """A sentence that suggests the name closest to `word`, if one is close."""
    by_lower_case = {name.lower(): name for name in names}
    close = difflib.get_close_matches(word.lower(), by_lower_case, n=1, cutoff=cutoff)
    return f" Did you mean {by_lower_case[close[0]]!r}?" if close else ""


def known_keywords(owner: str, given: Iterable[str], names: Iterable[str]) -> None:
    """Refuse a keyword that is not among `names`."""
    names = [name for name in names if name != "self"]
    for keyword in given:
        if keyword not in names:
            raise TypeError(
                f"{owner} has no argument {keyword!r}; it takes {', '.join(names)}."
                + nearest(keyword, names)
            )


def suggests_keywords(target: T) -> T:
    """Decorate a function or class so that a misspelt keyword gets the nearest right one."""
    owner = target.__name__  # type: ignore[attr-defined]

    def guard(function: Callable[..., Any]) -> Any:
        names = list(inspect.signature(function).parameters)

        @functools.wraps(function)
        def guarded(*args: Any, **keywords: Any) -> Any:
            known_keywords(owner, keywords, names)
            return function(*args, **keywords)

        return guarded

    if isinstance(target, type):
        target.__init__ = guard(target.__init__)  # type: ignore[misc]
        return target
    return guard(target)  # type: ignore[arg-type]
