"""Turn what people type into what the method expects, or say exactly what is wrong.

There is no mathematics in this folder: a reader of the method can pass it by.
"""

import reprlib
from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
Function = Callable[[Any], Any]


def described(value: Any) -> str:
    """A short account of a wrong argument, for an error message."""
    return "None" if value is None else f"the {type(value).__name__} {reprlib.repr(value)}"
