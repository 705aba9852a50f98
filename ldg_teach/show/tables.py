"""Tables as plain text, which read the same in a notebook, a terminal and a test."""

from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any

from ldg_teach.inputs.numbers import is_number


def table(columns: Mapping[str, Iterable[Any]], *formats: str) -> None:
    """Print columns under their headings, with a format such as ".2e" for each.

    The last format serves the remaining columns. A short column, such as the orders between
    meshes, ends level with the others. A pandas table is printed with its index, unless that
    only counts the rows.
    """
    data: Any = columns.to_frame() if hasattr(columns, "to_frame") else columns
    named = list(data.items())
    formats += (formats[-1] if formats else "",) * len(named)
    entries = _index(data) + [
        (str(heading), [_text(value, spec) for value in values])
        for (heading, values), spec in zip(named, formats, strict=False)
    ]
    height = max((len(column) for _, column in entries), default=0)
    printed = []
    for heading, column in entries:
        width = max(map(len, [heading, *column]))
        lines = [heading, "-" * width, *[""] * (height - len(column)), *column]
        printed.append([line.rjust(width) for line in lines])
    for row in zip(*printed, strict=True):
        print("   ".join(row).rstrip())


def _index(data: Any) -> list[tuple[str, list[str]]]:
    index = getattr(data, "index", None)
    if index is None or (index.name is None and list(index) == list(range(len(index)))):
        return []
    return [("" if index.name is None else str(index.name), [str(row) for row in index])]


def _text(value: Any, spec: str) -> str:
    """Any kind of number prints as the equal int or float does. Without a format, 1/3 stays 1/3."""
    if spec and is_number(value):
        whole = isinstance(value, Integral) or (spec.endswith("d") and float(value).is_integer())
        return format(int(value) if whole else float(value), spec)
    try:
        return value if isinstance(value, str) else format(value, spec)
    except TypeError:  # None, or a formula
        return str(value)
