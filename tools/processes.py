"""Run another program, or wait for one."""

import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

LDG_TEACH = shutil.which("ldg-teach", path=Path(sys.executable).parent) or "ldg-teach"
Result = TypeVar("Result")


def run(command: Sequence[str | Path], failure: str, **options: Any) -> str:
    """What the command prints. If it fails, the error is `failure` and the command's own words."""
    result = subprocess.run(command, capture_output=True, text=True, **options)
    if result.returncode:
        raise RuntimeError(f"{failure}:\n{result.stderr.strip()}")
    return result.stdout


def wait_for(ask: Callable[[], Result | None], what: str, seconds: float) -> Result:
    """Ask until the answer is true, and return it."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        if answer := ask():
            return answer
        time.sleep(0.2)
    raise RuntimeError(f"{what} did not start in {seconds} seconds")
