"""The LDG gradient sigma, which feels the jumps between cells (lesson 04)."""

from collections.abc import Callable

from ldg_teach.basis import Mesh
from ldg_teach.fluxes import traces
from ldg_teach.inputs import Array
from ldg_teach.inputs.names import one_of
from ldg_teach.inputs.numbers import floats
from ldg_teach.matrices import cell_matrices

Trace = Callable[[Array, Array], Array]

TRACES: dict[str, Trace] = {
    "left": lambda u_left, u_right: u_left,
    "right": lambda u_left, u_right: u_right,
    "central": lambda u_left, u_right: (u_left + u_right) / 2,
}


def gradient(u: Array, mesh: Mesh, trace: str | Trace) -> Array:
    """Solve M sigma = -C u + S_1 in every cell.

    trace: which value of u counts on an edge: "right" as in the paper, "left", "central",
    or a function of (u_left, u_right).
    """
    if not callable(trace):
        trace = TRACES[one_of("trace", trace, TRACES, "a function")]
    u = floats("u", u)
    return gradient_from_edges(u, floats("trace", trace(*traces(u, mesh))), mesh)


def gradient_from_edges(u: Array, u_hat: Array, mesh: Mesh) -> Array:
    """The same, given the value u_hat that counts on each edge."""
    M_inverse, C, _, _ = cell_matrices(mesh.degree, mesh.dx, mesh.degree + 1)
    b = -C @ u
    b[0] -= u_hat[:-1]  # S_1 touches only the first and the last node
    b[-1] += u_hat[1:]
    return M_inverse @ b
