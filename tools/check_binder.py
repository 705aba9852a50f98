"""Check the Dockerfile that repo2docker writes for the tracked files. No image is built."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from packaging.specifiers import SpecifierSet

from tools.processes import run
from tools.project import BUILD, PROJECT, ROOT


def export(repository: Path, target: Path) -> None:
    """Copy the tracked files as they stand, so that an edit can be checked before its commit."""
    names = subprocess.check_output(["git", "ls-files", "-z"], cwd=repository, encoding="utf-8")
    for name in names.split("\0"):
        if (repository / name).is_file():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(repository / name, target / name)


def dockerfile(folder: Path) -> str:
    command = [sys.executable, "-m", "repo2docker", "--no-build"]
    command += ["--user-id", "1000", "--user-name", "jovyan", str(folder)]
    return run(command, "repo2docker failed")


def claims(dockerfile: str, requires_python: str) -> dict[str, bool]:
    """What Binder needs of the Dockerfile, and whether each holds."""
    # The base environment comes from a lock file, whose escaped name holds the Python version.
    lock = re.search(r"py-2d(\d+)-2e(\d+)-2d\S* /tmp/env/environment\.lock", dockerfile)
    python = ".".join(lock.groups()) if lock else None
    update = 'env update -p ${NB_PYTHON_PREFIX} --file "environment.yml"'
    # repo2docker copies the repository first only if the pip section installs a local folder.
    after_the_copy = dockerfile.partition(" src/ ${REPO_DIR}/\n")[2]
    return {
        f"the image starts from Python {python}, and the course needs {requires_python}": (
            python is not None and python in SpecifierSet(requires_python)
        ),
        "the root's environment.yml goes into JupyterLab's environment": update in dockerfile,
        "its pip section runs with the whole repository in place": update in after_the_copy,
        "kernels run in that same environment": bool(
            re.search(r"ENV KERNEL_PYTHON_PREFIX[= ]\$\{NB_PYTHON_PREFIX\}", dockerfile)
        ),
    }


def main() -> int:
    try:
        with tempfile.TemporaryDirectory() as folder:
            export(ROOT, Path(folder))
            text = dockerfile(Path(folder))
    except (OSError, RuntimeError, subprocess.CalledProcessError) as error:
        sys.exit(f"This check needs a git checkout and repo2docker. {error}")
    saved = BUILD / "binder" / "Dockerfile"
    saved.parent.mkdir(parents=True, exist_ok=True)
    saved.write_text(text, encoding="utf-8")

    results = claims(text, PROJECT["requires-python"])
    for claim, holds in results.items():
        print(f"{'ok' if holds else 'FAILED':8}{claim}")
    print(f"No image was built. The Dockerfile is {saved}")
    return 0 if all(results.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
