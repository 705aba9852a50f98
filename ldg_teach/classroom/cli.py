"""The command `ldg-teach`."""

import argparse
import io
import os
import sys
from pathlib import Path

from ldg_teach import __version__
from ldg_teach.classroom import launcher
from ldg_teach.inputs.numbers import positive, whole_number


def main(arguments: list[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # any file name, on any terminal
    parser = _parser()
    options = parser.parse_args(arguments)
    try:
        return options.run(options)
    except (OSError, ValueError, RuntimeError) as error:
        parser.exit(2, f"ldg-teach: error: {error}\n")
    except KeyboardInterrupt:
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("ldg-teach", description="A course on the LDG method.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    start = commands.add_parser(
        "start",
        help="copy the course to a folder, and open JupyterLab there",
        description="Copy the course to DIR and open lesson 00. Your work is never overwritten.",
    )
    start.add_argument(
        "folder", nargs="?", type=_path, metavar="DIR",
        help="where your copy lives (default: ldg-course, or the copy that you are in)",
    )  # fmt: skip
    start.add_argument("--copy-only", action="store_true", help="stop after the copy")
    start.add_argument("--no-solutions", action="store_true", help="leave out the worked sheets")
    start.add_argument("--no-browser", action="store_true", help="print the address, open nothing")
    start.add_argument("--port", type=int, help="the first port to try (default: 8888)")
    start.set_defaults(run=_start)

    grade = commands.add_parser(
        "grade",
        help="mark notebooks, or folders of them",
        description="Mark exercise sheets. This runs their code with your rights: no sandbox.",
    )
    grade.add_argument("paths", nargs="+", type=_path, metavar="PATH", help="a file or a folder")
    grade.add_argument("--csv", type=_path, metavar="FILE", help="write a row for each exercise")
    grade.add_argument(
        "--timeout", type=float, default=30, metavar="SECONDS", help="for each cell (default: 30)"
    )
    grade.set_defaults(run=_grade)
    return parser


def _path(text: str) -> Path:
    return Path(os.path.expanduser(text))  # a shell leaves --csv=~/marks.csv as it is


def _start(options: argparse.Namespace) -> int:
    folder = (options.folder or launcher.default_folder()).resolve()
    port = None if options.port is None else whole_number("--port", options.port, 0, 65535)
    copy = launcher.copy_course(folder, launcher.FOLDERS[: 2 if options.no_solutions else 3])
    print(f"The course is in {folder}. Files added: {len(copy.added)}, the same: {len(copy.same)}.")
    if copy.different:
        print("These differ from the course's own, and were left as they are.")
        print("For a fresh one, rename yours and run this again.")
        print(*(f"  {name.as_posix()}" for name in copy.different), sep="\n")
    return 0 if options.copy_only else launcher.open_lab(folder, port, not options.no_browser)


def _grade(options: argparse.Namespace) -> int:
    from ldg_teach.classroom.grading import hand_ins, report

    timeout = min(positive("--timeout", options.timeout), 1e6)
    files = hand_ins.find(options.paths)
    if not files:
        raise ValueError(f"there is no notebook in {', '.join(map(str, options.paths))}")
    if options.csv:
        _can_take_marks(options.csv, files)
    marks = report.mark_all(files, timeout)
    print(report.table(marks))
    if options.csv:
        report.write_csv(marks, options.csv)
    return 0


def _can_take_marks(path: Path, hand_ins: list[Path]) -> None:
    """Find out before the marking, not after it."""
    is_hand_in = path.exists() and any(file.exists() and file.samefile(path) for file in hand_ins)
    if is_hand_in or path.suffix.lower() == ".ipynb":
        raise ValueError(f"--csv would overwrite the notebook {path}; name a .csv file")
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise ValueError(f"--csv must name a file that can be written, but got {path}")
