"""Wait for a server to come up."""

from collections.abc import Callable
from contextlib import suppress

import requests  # type: ignore[import-untyped, unused-ignore]

from tools.processes import wait_for

PATIENCE = 600  # seconds, for any one step


def wait_until(is_ready: Callable[[], bool], what: str) -> None:
    def answers() -> bool:
        with suppress(requests.ConnectionError):
            return is_ready()
        return False

    wait_for(answers, what, PATIENCE)
