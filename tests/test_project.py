"""The set-up files agree, and every lesson has the parts that a lesson needs."""

import doctest
import re
from itertools import pairwise

import matplotlib.pyplot as plt
import nbformat
import pytest
import yaml
from common import ROOT

import ldg_teach
from tools.project import LESSONS, PROJECT


def prose(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    return "\n".join(c.source for c in nbformat.read(path, 4).cells if c.cell_type == "markdown")


def test_conda_and_pip_install_the_same():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    wanted = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["test"]
    oldest_python = "python=" + PROJECT["requires-python"].removeprefix(">=")
    assert sorted(conda) == sorted([*wanted, oldest_python, "pip"])
    assert pip == {"pip": ["--editable ."]}
    assert PROJECT["version"] == ldg_teach.__version__


def test_the_package_example_runs():
    assert tuple(doctest.testmod(ldg_teach)) == (0, 4)


def test_the_examples_in_the_manual_run():
    names = {}
    for example in re.findall(r"```python\n(.*?)```", prose(ROOT / "docs" / "api.md"), re.DOTALL):
        exec(example, names)
    plt.close("all")
    assert names["solution"].times[-1] == 1 and 0 < names["blew_up_at"] < 1


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_is_stored_whole(path):
    code = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    outputs = [output for cell in code for output in cell.outputs]
    kinds = [kind for output in outputs for kind in output.get("data", {})]
    pinned = [cell for cell in code if "# NBVAL_CHECK_OUTPUT" in cell.source]

    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert not [out for out in outputs if out.output_type == "error" or out.get("name") == "stderr"]
    assert kinds.count("image/png") >= 3
    assert "application/vnd.jupyter.widget-view+json" in kinds
    assert pinned and all(cell.outputs for cell in pinned)
    assert path.stat().st_size < 550_000
    for part in ("**Predict.**", "<details>", "## Recap", "**Sources.**"):
        assert part in prose(path)


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_the_readme_gives_each_lesson_its_minutes(path):
    minutes = re.search(r"Allow about (\d+) minutes", prose(path))[1]
    assert re.search(rf"notebooks/{path.name}.*\| {minutes} \|", prose(ROOT / "README.md"))


@pytest.mark.parametrize(("path", "following"), list(pairwise(LESSONS)), ids=lambda path: path.stem)
def test_a_lesson_leads_to_the_next_and_that_to_its_sheet(path, following):
    title = prose(following).splitlines()[0].removeprefix("# ")
    assert f"**Next:** [{title}]({following.name})" in prose(path)
    assert f"(../exercises/{following.name})" in prose(following)
