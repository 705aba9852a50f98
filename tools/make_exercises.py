"""Make the blank sheets in exercises/ from the worked ones in solutions/."""

import sys
from pathlib import Path

import nbformat
from nbgrader.preprocessors import ClearOutput, ClearSolutions

from tools.project import ROOT


def blank(solution: Path) -> nbformat.NotebookNode:
    """The sheet without its answers and outputs."""
    sheet = nbformat.read(solution, as_version=4)
    for preprocessor in (ClearSolutions(), ClearOutput()):
        sheet, _ = preprocessor.preprocess(sheet, {})
    sheet.metadata.pop("language_info", None)  # it records the Python of the last run
    for cell in sheet.cells:  # with no answers there is no result to pin
        cell.source = cell.source.replace("# NBVAL_CHECK_OUTPUT\n", "")
    return sheet


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]) if sys.argv[1:] else (ROOT / "solutions").glob("*.ipynb"):
        nbformat.write(blank(path), ROOT / "exercises" / path.name)
