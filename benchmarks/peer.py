"""Race PyClaw on the local model with the flux ρ(1 - ρ): the time to a given error.

The error is the L1 distance from the exact cell means. Each solver runs on its coarsest sufficient
mesh, and ours at its quickest degree. A time covers all from the initial density to the final cell
means, set-up included on both sides. The solvers take turns in one process.

A mesh is sufficient if the next eight on the ladder meet the tolerance too. One alone can be lucky:
on four cells the shock never leaves its cell, so any conservative solver has exact means.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # one core, as on Binder; must precede NumPy

import argparse
import contextlib
import logging
import sys
import tempfile
import time
from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import newton

import ldg_teach as ldg
from benchmarks.speed import seconds
from ldg_teach.scenarios import Jump

# About 5% apart, and even, so that a jump starts on an edge.
LADDER = sorted({2 * round(2 * 1.05**rung) for rung in range(180)})
IN_A_ROW = 9
PATIENCE = 5.0  # seconds for one run
DEGREES = range(1, 7)


class Problem(NamedTuple):
    title: str
    initial: Callable[[Any], Any]
    cars: Callable[[np.ndarray, float], np.ndarray]  # an exact antiderivative in x, at a time
    t_end: float
    tolerance: float
    aim: float  # for our time over SharpClaw's
    ring: bool = False

    def exact_means(self, cells: int, t: float) -> np.ndarray:
        return np.diff(self.cars(np.linspace(0, 1, cells + 1), t)) * cells


def wave(x: Any) -> Any:
    return 0.5 + 0.2 * np.sin(2 * np.pi * x)


def cars_in_wave(x: np.ndarray, t: float) -> np.ndarray:
    """A characteristic keeps its density ρ, moves at 1 - 2ρ, and is passed by ρ² cars a time."""
    foot = newton(lambda s: s + (1 - 2 * wave(s)) * t - x, x, tol=1e-13) if t else x
    return 0.5 * foot - 0.1 / np.pi * np.cos(2 * np.pi * foot) - t * wave(foot) ** 2


def cars_in_jump(jump: Jump, x: np.ndarray, t: float) -> np.ndarray:
    if t == 0 or jump.left < jump.right:
        rho = jump(x - (1 - jump.left - jump.right) * t)
    else:
        rho = np.clip((1 - (x - jump.at) / t) / 2, jump.right, jump.left)
    return rho * (x - jump.at) - t * rho * (1 - rho)


SHOCK, FAN = Jump(0.1, 0.6), Jump(0.9, 0.1)
PROBLEMS = {
    "wave": Problem("0.5 + 0.2 sin 2πx on a ring", wave, cars_in_wave, 0.2, 1e-8, 1, ring=True),
    "shock": Problem("shock 0.1, 0.6", SHOCK, partial(cars_in_jump, SHOCK), 0.43, 1e-4, 2),
    "fan": Problem("fan 0.9, 0.1", FAN, partial(cars_in_jump, FAN), 0.4, 1e-3, 2),
}


@cache
def clawpack() -> tuple[Any, Any]:
    """PyClaw opens a log file where it is imported, and would write to it at every step."""
    logging.disable()
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        contextlib.chdir(folder),
    ):
        from clawpack import pyclaw, riemann
    return pyclaw, riemann


def theirs(problem: Problem, cells: int, sharp: bool) -> np.ndarray:
    """The Fortran kernels at their own CFL numbers: WENO5 with SSP104, or the classic with MC."""
    pyclaw, riemann = clawpack()
    solver = (pyclaw.SharpClawSolver1D if sharp else pyclaw.ClawSolver1D)(riemann.traffic_1D)
    if not sharp:
        solver.limiters = pyclaw.limiters.tvd.MC
    solver.bc_lower[0] = solver.bc_upper[0] = (
        pyclaw.BC.periodic if problem.ring else pyclaw.BC.extrap
    )
    domain = pyclaw.Domain(pyclaw.Dimension(0.0, 1.0, cells, name="x"))
    state = pyclaw.State(domain, 1)
    state.problem_data.update(efix=True, umax=1.0)
    state.q[0] = problem.exact_means(cells, 0)
    solution = pyclaw.Solution(state, domain)
    solver.dt = solver.dt_initial
    solver.evolve_to_time(solution, problem.t_end)
    return solution.state.q[0]


def ours(problem: Problem, cells: int, degree: int, **parts: Any) -> np.ndarray:
    model = ldg.Model(gamma=0, kappa=0, mobility=lambda rho: rho)
    boundary = "periodic" if problem.ring else "frozen"
    return ldg.solve(
        model, problem.initial, problem.t_end, cells, degree, boundary,
        scheme=ldg.Scheme(**parts), frames=2, progress=False,
    ).means()  # fmt: skip


class Entry(NamedTuple):
    run: Callable[[], np.ndarray]
    mesh: str
    error: float
    cpu_seconds: float  # of one run, to steer the search


def coarsest(
    problem: Problem, solver: Callable[..., np.ndarray], patience: float = PATIENCE, **options: Any
) -> Entry | None:
    """The first sufficient mesh. None once a mesh fails that took `patience` seconds."""

    @cache
    def trial(cells: int) -> tuple[float, float]:
        start = time.process_time()
        means = solver(problem, cells, **options)
        took = time.process_time() - start
        return np.abs(means - problem.exact_means(cells, problem.t_end)).mean(), took

    ladder = LADDER
    while len(ladder) >= IN_A_ROW:
        # From the finest down, since a mesh that fails rules out all below it.
        row = reversed(ladder[:IN_A_ROW])
        failed = next((cells for cells in row if not trial(cells)[0] <= problem.tolerance), None)
        if failed is None:
            cells = ladder[0]
            mesh = f"{cells} cells" + (f" of degree {options['degree']}" if solver is ours else "")
            return Entry(partial(solver, problem, cells, **options), mesh, *trial(cells))
        if trial(failed)[1] > patience:
            break
        ladder = [cells for cells in ladder if cells > failed]
    return None


def our_quickest(problem: Problem, **parts: Any) -> Entry | None:
    """From the likely winner on, until a degree is clearly slower than one before it."""
    entries: list[Entry] = []
    for degree in reversed(DEGREES) if problem.ring else DEGREES:
        patience = min((2 * entry.cpu_seconds for entry in entries), default=PATIENCE)
        if entry := coarsest(problem, ours, patience, degree=degree, **parts):
            entries.append(entry)
        elif entries:
            break
    times = seconds(*(entry.run for entry in entries), rounds=3)
    return entries[int(np.argmin(times))] if entries else None


def race(problem: Problem) -> bool:
    """Print a row for each solver, and return whether the default meets its aim."""
    print(f"{problem.title}, to t = {problem.t_end} and an error of {problem.tolerance:.0e}")
    field = {
        "classic": coarsest(problem, theirs, sharp=False),
        "SharpClaw": coarsest(problem, theirs, sharp=True),
        "ours": our_quickest(problem),
    }
    if problem.ring:
        field["ours, no limiter"] = our_quickest(problem, limiter=None)
    entries = {name: entry for name, entry in field.items() if entry}
    if lost := field.keys() - entries.keys():
        print(f"  MISSED: no mesh was fine enough for {' or '.join(sorted(lost))}")
        return False
    times = dict(zip(entries, seconds(*(e.run for e in entries.values()), rounds=9), strict=True))
    holds = times["ours"] <= problem.aim * times["SharpClaw"]
    for name, entry in entries.items():
        aim = f"   at most {problem.aim}{'' if holds else '   MISSED'}" if name == "ours" else ""
        print(
            f"  {name:18}{entry.mesh:23}error {entry.error:.1e}{times[name] * 1e3:9.1f} ms"
            f"{times[name] / times['SharpClaw']:8.2f} × SharpClaw{aim}",
            flush=True,
        )
    return holds


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.peer", description=__doc__)
    parser.add_argument("--only", choices=PROBLEMS, help="run one of the problems")
    only = parser.parse_args().only
    try:
        clawpack()
    except ModuleNotFoundError as error:
        parser.error(f"there is no {error.name} here; `make bench-peer` installs it, and runs this")
    print("Times include the set-up, on both sides.")
    results = [race(PROBLEMS[name]) for name in ([only] if only else PROBLEMS)]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
