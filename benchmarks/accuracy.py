"""Print the tables of jumps in docs/method.md: the default's error beside the published scheme's.

An error is the L1 distance of the cell means at degree 1 from a table in tests/data, in units
of 1e-4. `--write` computes the table of the further jumps anew, which takes a quarter of an hour.
"""

import argparse
import sys
from itertools import pairwise
from typing import Any

import numpy as np

import ldg_teach as ldg
from ldg_teach import analysis, reference, scenarios
from ldg_teach.scenarios import Jump
from tools.project import ROOT

DATA = ROOT / "tests" / "data"
CELLS, T_END = 320, 0.4


def all_cars(rho: Any) -> Any:
    return rho


def triangle(rho: Any) -> Any:
    return np.minimum(rho, (1 - rho) / 2)


def cautious(r: Any) -> Any:
    return (1 - r) ** 1.5


FURTHER_JUMPS = {
    "local_shock": (ldg.Model(), Jump(0.1, 0.5)),
    "local_fan": (ldg.Model(), Jump(0.9, 0.1)),
    "local_shock_and_fan": (ldg.Model(), Jump(0.4, 0.95)),
    "constant_kernel": (ldg.Model(0.1, 0, "constant"), Jump(0.2, 0.7)),
    "tall_shock": (ldg.Model(0.1), Jump(0.1, 0.9)),
    "triangle_fan": (ldg.Model(0.1, mobility=triangle), Jump(0.9, 0.1)),
    "green_light": (ldg.Model(0.1, 0.5), Jump(1, 0)),
    "fan": (ldg.Model(0.1, 0.25), Jump(0.8, 0.3)),
    "all_cars_fan": (ldg.Model(0.1, 0.25, mobility=all_cars), Jump(0.7, 0.2)),
    "light_traffic": (ldg.Model(0.1, 0.25), Jump(0.05, 0.3)),
    "dense_traffic": (ldg.Model(0.1, 0.5), Jump(0.6, 0.95)),
    "strong_reaction": (ldg.Model(0.1, 1), Jump(0.1, 0.9)),
    "weak_reaction": (ldg.Model(0.1, 0.1), Jump(0.2, 0.6)),
    "short_window": (ldg.Model(0.05, 0.25), Jump(0.3, 0.5)),
    "convex_kernel": (ldg.Model(0.2, 0.25, "convex"), Jump(0.35, 0.65)),
    "concave_kernel": (ldg.Model(0.1, 0.2, "concave"), Jump(0.2, 0.5)),
    "all_cars_shock": (ldg.Model(0.1, 0.5, mobility=all_cars), Jump(0.2, 0.9)),
    "triangle_shock": (ldg.Model(0.1, 0.25, mobility=triangle), Jump(0.2, 0.8)),
    "cautious_drivers": (ldg.Model(0.1, 0.25, velocity=cautious), Jump(0.5, 1)),
}


def true_means(model: ldg.Model, jump: Jump) -> np.ndarray:
    """Exact for the local model. Otherwise finite volumes, extrapolated to a mesh of no width."""
    if model.gamma == 0:
        x = (np.arange(1000 * CELLS) + 0.5) / (1000 * CELLS)
        return analysis.coarsen(reference.riemann(model, jump.left, jump.right, x, T_END), CELLS)
    coarse, fine = (reference.finite_volume(model, jump, T_END, n) for n in (6400, 12_800))
    return 2 * analysis.coarsen(fine, CELLS) - analysis.coarsen(coarse, CELLS)


def write_table() -> None:
    columns = [true_means(*problem) for problem in FURTHER_JUMPS.values()]
    header = ",".join(FURTHER_JUMPS)
    np.savetxt(DATA / "jumps.csv", np.transpose(columns), "%.7f", ",", header=header, comments="")


def read_table(name: str) -> dict[str, np.ndarray]:
    table = np.genfromtxt(DATA / name, delimiter=",", names=True, deletechars="")
    return {column: table[column] for column in table.dtype.names or ()}


def riemann_problem(column: str) -> tuple[ldg.Model, Jump]:
    name, kappa = column.split("_kappa_")
    return ldg.Model(0.1, float(kappa)), getattr(scenarios, name)


def distance(means: np.ndarray, other: np.ndarray) -> float:
    """The L1 distance between two sets of cell means on the unit road, on the coarser mesh."""
    cells = min(len(means), len(other))
    return np.abs(analysis.coarsen(means, cells) - analysis.coarsen(other, cells)).mean()


def errors(
    model: ldg.Model, jump: Jump, t_end: float, true: np.ndarray, cells: int = CELLS
) -> tuple[float, float]:
    """Those of the default and of the published scheme."""

    def error(scheme: ldg.Scheme) -> float:
        means = ldg.solve(model, jump, t_end, cells, 1, scheme=scheme, progress=False).means()
        return 1e4 * distance(means, true)

    return error(ldg.Scheme()), error(ldg.Scheme.paper(look_ahead="fft"))


def is_no_worse(default: float, published: float) -> bool:
    return default <= 1.1 * published + 0.2


def finite_volume_orders(kappa: float) -> np.ndarray:
    """On the forward shock, from the distance of each mesh to the next: no reference enters."""
    cells = [640, 1280, 2560, 5120, 10_240]
    runs = [
        reference.finite_volume(ldg.Model(0.1, kappa), scenarios.forward_shock, T_END, n)
        for n in cells
    ]
    gaps = [distance(a, b) for a, b in pairwise(runs)]
    return analysis.orders(cells[:-1], gaps)


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.accuracy", description=__doc__)
    parser.add_argument("--write", action="store_true", help="compute tests/data/jumps.csv first")
    if parser.parse_args().write:
        write_table()
    print("The paper's jumps: default / published, on 160, 320 and 640 cells")
    table = read_table("riemann.csv")
    for column in list(table)[1:]:
        pairs = [errors(*riemann_problem(column), 1, table[column], n) for n in (160, 320, 640)]
        print(f"{column:28}", *(f"{ours:6.1f} /{theirs:5.1f}" for ours, theirs in pairs))
    print(f"Further jumps, on {CELLS} cells")
    table, missed = read_table("jumps.csv"), 0
    for name, (model, jump) in FURTHER_JUMPS.items():
        ours, theirs = errors(model, jump, T_END, table[name])
        line = f"{name:28} {ours:6.1f} /{theirs:5.1f}"
        if not is_no_worse(ours, theirs):
            missed += 1
            ours, theirs = errors(model, jump, T_END, table[name], 4 * CELLS)
            line += f"   MISSED; on {4 * CELLS} cells {ours:.1f} / {theirs:.1f}"
        print(line)
    print("Orders of first-order finite volumes on the forward shock, from 640 to 10,240 cells")
    for kappa in (0, 0.5):
        print(f"kappa = {kappa}:", finite_volume_orders(kappa).round(2))
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
