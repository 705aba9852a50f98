"""The bar that `solve` shows once a run has proved slow."""

from collections.abc import Iterator


def progress_bar(first: int, total: int) -> Iterator[int]:
    """Yield first, ..., total, and show how far that has come."""
    from tqdm.auto import tqdm  # in a notebook this makes a widget, so not before now

    rest = range(first, total + 1)
    with tqdm(rest, "solving", total, leave=False, initial=first - 1, unit="step") as bar:
        yield from bar
