"""Where the project's files are. Only the standard library is needed here."""

import tomllib
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent
BUILD = ROOT / "build"
LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))
PROJECT: dict[str, Any] = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def pick_notebooks(names: list[str], sheets: bool = True) -> list[Path]:
    """All lessons, or what `names` pick: 03 is a lesson, and solutions/03 its worked sheet.

    The paths start at ROOT. Without `sheets`, the folder in a name is ignored.
    """
    notebooks = sorted(file.relative_to(ROOT) for file in ROOT.glob("*/[0-9]*.ipynb"))
    picked: list[Path] = []
    for name in names or [""]:
        name = name if sheets else Path(name).name
        start = name if "/" in name else f"notebooks/{name}"
        found = [path for path in notebooks if path.as_posix().startswith(start)]
        if not found:
            kind, example = ("notebook", "03 or solutions/03") if sheets else ("lesson", "03")
            raise ValueError(f"no {kind} begins with {name!r}; try {example}")
        picked += found
    return list(dict.fromkeys(picked))


def write_between_markers(page: Path, name: str, text: str) -> None:
    """Replace what stands between <!-- name --> and <!-- /name -->, and nothing else."""
    start, end = f"<!-- {name} -->", f"<!-- /{name} -->"
    old = page.read_bytes().decode()
    if old.count(start) != 1 or old.count(end) != 1 or old.index(end) < old.index(start):
        raise ValueError(f"{page} needs one line {start} and, after it, one line {end}")
    new = f"{start}\n\n{text}\n\n".replace("\n", "\r\n" if "\r\n" in old else "\n")
    page.write_bytes((old[: old.index(start)] + new + old[old.index(end) :]).encode())
