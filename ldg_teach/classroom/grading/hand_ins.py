"""Find hand-ins, and read them as they really arrive. Nothing here writes to them."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ldg_teach.classroom.checks.exercise import Exercise, all_sheets
from ldg_teach.inputs.names import spelling

LARGEST_FILE = 100_000_000  # bytes
NOT_HAND_INS = {".ipynb_checkpoints", "__MACOSX"}


class Unreadable(Exception):
    """A file cannot be marked, for the reason given."""


@dataclass
class HandIn:
    cells: list[str]
    exercises: list[Exercise]


def find(paths: Iterable[Path]) -> list[Path]:
    """The given files and the notebooks below the given folders, each once."""
    found: dict[Path, Path] = {}
    for path in paths:
        if not path.exists():
            raise FileNotFoundError(f"there is no file or folder {str(path)!r}")
        files = [path]
        if path.is_dir():
            files = [
                file
                for file in sorted(path.rglob("*"))
                if ".ipynb" in file.name.lower()  # a browser may have added .json or .txt
                and not file.is_dir()
                and not file.name.startswith(("._", ".~"))
                and NOT_HAND_INS.isdisjoint(file.relative_to(path).parts)
            ]
        for file in files:
            found.setdefault(file.parent.resolve() / file.name, file)
    return list(found.values())


def read(path: Path) -> HandIn:
    """The code cells of a notebook, and the exercises of the sheet that it is."""
    notebook = _json(path)
    if not isinstance(notebook, dict) or not isinstance(notebook.get("cells"), list):
        raise Unreadable("it is JSON, but not a notebook with a list of cells")
    code = [c for c in notebook["cells"] if isinstance(c, dict) and c.get("cell_type") == "code"]
    cells = [_text(cell.get("source")) for cell in code]
    stems = _sheets_in(notebook.get("metadata"), "\n".join(cells), path.name)
    return HandIn(cells, [exercise for stem in stems for exercise in all_sheets()[stem]])


def _json(path: Path) -> Any:
    try:
        if not path.is_file():
            raise Unreadable("it is not an ordinary file")
        if path.stat().st_size > LARGEST_FILE:
            raise Unreadable(f"it is larger than {LARGEST_FILE // 10**6} MB")
        data = path.read_bytes()
    except OSError as error:
        raise Unreadable(error.strerror) from error
    if not data.strip():
        raise Unreadable("it is empty")
    try:
        text = data.decode(json.detect_encoding(data))  # UTF-8 or UTF-16, with or without a mark
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")  # saved again by an old Windows editor
    try:
        return json.loads(text.rstrip("\0\x1a \t\r\n"), strict=False)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"it is cut short, or no notebook (not JSON: {error})") from error


def _text(source: Any) -> str:
    lines = source if isinstance(source, list) else [source]
    text = "".join(line for line in lines if isinstance(line, str))
    return re.sub(r"\r\n?", "\n", text).lstrip("\ufeff")


def _sheets_in(metadata: Any, code: str, file_name: str) -> list[str]:
    """Which sheet a notebook is, from the strongest clue that it still has."""
    stamp = metadata.get("ldg_teach") if isinstance(metadata, dict) else None
    stamped = stamp.get("sheet") if isinstance(stamp, dict) else None
    checked = {spelling(name) for name in re.findall(r"check\(\s*[\"']([\w -]+)[\"']", code)}
    defined = set(re.findall(r"^(?:def )?(\w+) *[(=]", code, re.MULTILINE))
    clues: list[Any] = [
        lambda stem, sheet: stem == stamped or any(e.name in checked for e in sheet),
        lambda stem, sheet: stem in file_name.lower(),
        lambda stem, sheet: any(e.function_name in defined for e in sheet),
    ]
    for clue in clues:
        if stems := [stem for stem, sheet in all_sheets().items() if clue(stem, sheet)]:
            return stems
    raise Unreadable("it is a notebook, but holds no exercise of this course")
