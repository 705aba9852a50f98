"""Mark one hand-in: run it in a worker, and start again without any piece that hangs or crashes."""

import contextlib
import json
import os
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, NamedTuple

from ldg_teach.classroom.checks.feedback import Status
from ldg_teach.classroom.grading import hand_ins

MOST_RESTARTS = 20
START_UP = 120.0  # seconds for a worker to load its libraries, on a very busy machine

# When an exercise was tried more than once, the status furthest right stands.
STATUSES = [Status.BLANK, "crashed", "timed out", Status.ERROR, Status.WRONG, Status.CORRECT]


class Mark(NamedTuple):
    """One row of the CSV."""

    file: str
    exercise: str
    points: int
    max_points: int
    status: str


class Stopped(Exception):
    """The worker did not finish: it "timed out" or "crashed"."""


def mark(path: Path, timeout: float) -> list[Mark]:
    """A row for each exercise of the hand-in's sheet, or one row that says why there is none."""
    try:
        hand_in = hand_ins.read(path)
    except hand_ins.Unreadable as reason:
        return [Mark(str(path), "", 0, 0, f"unreadable: {reason}")]
    status = _statuses(hand_in, timeout)
    return [
        Mark(str(path), e.name, e.points * (status[e.name] == "correct"), e.points, status[e.name])
        for e in hand_in.exercises
    ]


def _statuses(hand_in: hand_ins.HandIn, timeout: float) -> dict[str, str]:
    status = {exercise.name: str(Status.BLANK) for exercise in hand_in.exercises}
    skip: list[str] = []

    def record(name: str, new: str) -> None:
        status[name] = str(max(status[name], new, key=STATUSES.index))

    for _ in range(MOST_RESTARTS + 1):
        doing = ""
        try:
            job = {"cells": hand_in.cells, "exercises": list(status), "skip": skip}
            for event in _events(job, timeout):
                doing = event.get("doing", doing)
                if "status" in event:
                    record(event["exercise"], event["status"])
            return status
        except Stopped as how:
            if not doing:
                raise RuntimeError(f"the process that runs hand-ins {how} as it started") from None
            skip.append(doing)
            if doing.startswith("answer"):
                record(doing.split()[1], str(how))
    gave_up = f"not reached: over {MOST_RESTARTS} cells hung or crashed"
    return {name: gave_up if old == Status.BLANK else old for name, old in status.items()}


def _events(job: dict[str, Any], timeout: float) -> Iterator[dict[str, Any]]:
    """What a new worker reports, until it finishes. Each cell and answer has `timeout` seconds."""
    with _worker() as (jobs, reports):
        lines: queue.Queue[bytes] = queue.Queue()
        threading.Thread(target=_forward, args=(reports, lines), daemon=True).start()
        with contextlib.suppress(OSError):  # a worker that died shows as silence, below
            jobs.write(json.dumps(job).encode() + b"\n")
            jobs.flush()
        deadline = time.monotonic() + START_UP
        while True:
            try:
                event = json.loads(lines.get(timeout=max(deadline - time.monotonic(), 0)))
            except queue.Empty:
                raise Stopped("timed out") from None
            except ValueError:
                raise Stopped("crashed") from None
            if "finished" in event:
                return
            if "same_clock" not in event:
                deadline = time.monotonic() + timeout
            yield event


def _forward(reports: IO[bytes], lines: "queue.Queue[bytes]") -> None:
    with reports:
        while line := reports.readline(1000):
            lines.put(line)
    lines.put(b"")


@contextlib.contextmanager
def _worker() -> Iterator[tuple[IO[bytes], IO[bytes]]]:
    """A worker in an empty folder. Afterwards the folder goes, and all that the worker started."""
    with tempfile.TemporaryDirectory(prefix="ldg-teach-", ignore_cleanup_errors=True) as folder:
        settings = {"TMPDIR": folder, "IPYTHONDIR": folder, "MPLBACKEND": "agg"}
        settings |= {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
        process = subprocess.Popen(
            [sys.executable, "-m", "ldg_teach.classroom.grading.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=folder,
            env=os.environ | settings,
            start_new_session=True,
        )
        assert process.stdin and process.stdout
        try:
            yield process.stdin, process.stdout
        finally:
            if sys.platform != "win32":
                with contextlib.suppress(ProcessLookupError, PermissionError):
                    os.killpg(process.pid, signal.SIGKILL)
            process.kill()
            process.wait()
            with contextlib.suppress(OSError):
                process.stdin.close()
