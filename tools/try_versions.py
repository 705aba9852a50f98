"""Test a wheel twice: with the oldest versions that pyproject.toml allows, and with the newest."""

import argparse
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.version import Version

from tools.project import BUILD, PROJECT, ROOT

FOLDER = BUILD / "versions"
EXTRAS = ("test", "nbgrader", "browser")  # those of `make test`
# The checkout goes last on the import path, so that the tests import the installed wheel.
PYTEST = ("-P", "-m", "pytest", "--import-mode=append", "-o", "pythonpath=tests")


def oldest(requirement: str) -> str:
    """The requirement, pinned to its lower bound."""
    parsed = Requirement(requirement)
    bounds = [bound.version for bound in parsed.specifier if bound.operator in (">=", "~=", "==")]
    if len(bounds) != 1:
        raise ValueError(f"{requirement} in pyproject.toml needs one lower bound, written with >=")
    parsed.specifier = SpecifierSet(f"=={bounds[0]}")
    return str(parsed)


def supported_version(python: str) -> Version | None:
    """None if this Python does not run, or is too old for the course."""
    try:
        said = subprocess.run([python, "-V"], capture_output=True, text=True).stdout
    except OSError:
        return None
    found = re.match(r"Python (\d+\.\d+\.\d+)", said)
    return (
        Version(found[1])
        if found and found[1] in SpecifierSet(PROJECT["requires-python"])
        else None
    )


def find_pythons(named: list[str]) -> dict[Version, str]:
    """The Pythons that were named, or else this one, those on PATH and those of pyenv."""
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    installed = [
        str(file)
        for folder in (*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin"))
        for file in folder.glob("python3*")
        if re.fullmatch(r"python3(\.\d+)?", file.name)
    ]
    pythons = {}
    for python in named or [*installed, sys.executable]:
        if version := supported_version(python):
            pythons[version] = python
        elif named:
            raise ValueError(f"{python} is not a working Python {PROJECT['requires-python']}")
    return pythons


def build_wheel() -> Path:
    shutil.rmtree(FOLDER / "wheel", ignore_errors=True)
    pip = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps"]
    subprocess.run([*pip, "--wheel-dir", str(FOLDER / "wheel"), str(ROOT)], check=True)
    return next((FOLDER / "wheel").glob("*.whl"))


def trial(name: str, base: str, requirements: list[str], pytest_arguments: list[str]) -> str:
    """Install into a fresh environment and run the tests there. Say how it went."""
    scripts = FOLDER / name / "bin"
    python = str(scripts / "python")
    env = os.environ | {"PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}
    env.pop("PYTHONPATH", None)
    subprocess.run([base, "-m", "venv", "--clear", str(FOLDER / name)], check=True)
    pip = [python, "-m", "pip", "--disable-pip-version-check"]
    if subprocess.call([*pip, "install", "--quiet", "--prefer-binary", *requirements], env=env):
        return "could not be installed"
    (FOLDER / f"{name}.txt").write_bytes(subprocess.check_output([*pip, "freeze"], env=env))
    failed = subprocess.call([python, *PYTEST, *pytest_arguments], cwd=ROOT, env=env)
    return "failed" if failed else "passed"


def main() -> int:
    parser = argparse.ArgumentParser(
        "python -m tools.try_versions",
        description=__doc__,
        epilog="Any other argument goes to pytest.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "--python", action="append", default=[], help="repeat for each (default: PATH and pyenv)"
    )
    parser.add_argument("--only", choices=("oldest", "newest"), help="run one of the two trials")
    options, pytest_arguments = parser.parse_known_args()
    extras = [item for extra in EXTRAS for item in PROJECT["optional-dependencies"][extra]]
    try:
        pythons = find_pythons(options.python)
        pins = [oldest(requirement) for requirement in PROJECT["dependencies"] + extras]
    except ValueError as error:
        parser.error(str(error))

    wheel = f"{build_wheel()}[{','.join(EXTRAS)}]"
    trials = {"oldest": (min(pythons), [wheel, *pins]), "newest": (max(pythons), [wheel])}
    results = {}
    for name in [options.only] if options.only else trials:
        version, requirements = trials[name]
        title = f"The {name} versions on Python {version}"
        print(title, flush=True)
        results[title] = trial(name, pythons[version], requirements, pytest_arguments)
    print(*(f"{title}: {result}" for title, result in results.items()), sep="\n")
    print(f"The versions installed are listed in {FOLDER}/*.txt")
    return 0 if set(results.values()) == {"passed"} else 1


if __name__ == "__main__":
    sys.exit(main())
