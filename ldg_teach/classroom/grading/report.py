"""Mark many hand-ins at once, and write the marks as a table and as CSV."""

import csv
import os
from collections import Counter
from functools import partial
from multiprocessing.pool import ThreadPool
from pathlib import Path

from tqdm import tqdm

from ldg_teach.classroom.checks.exercise import catalogue
from ldg_teach.classroom.grading.marker import Mark, mark


def mark_all(files: list[Path], timeout: float) -> list[list[Mark]]:
    """The marks of each file, in the order given. One worker runs on each core."""
    catalogue()  # load the sheets once, before the threads need them
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with ThreadPool(min(cores or 1, 8)) as pool:
        marks = pool.imap(partial(mark, timeout=timeout), files)
        return list(tqdm(marks, "marking", len(files), leave=False, unit="file"))


def table(marks: list[list[Mark]]) -> str:
    """A line for each file: its points, and what became of its exercises."""
    rows = [("file", "points", "exercises")]
    for of_file in marks:
        earned, most = (sum(m.points for m in of_file), sum(m.max_points for m in of_file))
        counts = Counter(m.status for m in of_file)
        summary = ", ".join(f"{n} {status}" for status, n in counts.items())
        name = "".join(c if c.isprintable() else "?" for c in of_file[0].file)
        rows.append((name, f"{earned} / {most}", summary if most else of_file[0].status))
    width = max(len(row[0]) for row in rows)
    return "\n".join(f"{name:{width}}  {points:>7}  {summary}" for name, points, summary in rows)


def write_csv(marks: list[list[Mark]], path: Path) -> None:
    """A row for each exercise of each file."""
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(Mark._fields)
        for of_file in marks:
            writer.writerows([_as_text(v) if isinstance(v, str) else v for v in m] for m in of_file)


def _as_text(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a file's name as a formula."""
    risky = text.startswith(("\t", "\r", "\n")) or text.lstrip().startswith(tuple("=+-@"))
    return "'" + text if risky else text
