import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ldg_teach as ldg
from ldg_teach import reference, solver
from ldg_teach.scenarios import forward_shock, sine

MODEL = ldg.Model(0.1, 0.25)


@pytest.fixture(scope="module")
def ring():
    return ldg.solve(MODEL, sine, 0.1, 60, 3, "periodic", frames=3)


def test_a_number_gives_a_number_and_an_array_its_shape(ring):
    assert isinstance(ring(0.3), float)
    assert ring([[0.1, 0.2, 0.3]]).shape == (1, 3)
    assert ring(1.3) == pytest.approx(ring(0.3)) == ring(-0.7)


def test_a_time_between_stored_ones_is_as_accurate(ring):
    x = np.linspace(0, 1, 50)
    assert_allclose(ring(x, t=0.0271), reference.fourier(MODEL, sine, 0.0271)(x), atol=1e-6)


def test_what_is_stored_does_not_change_the_run(ring):
    every = ldg.solve(MODEL, sine, 0.1, 60, 3, "periodic", frames=1000)
    assert len(every.times) == every.steps + 1 and len(ring.times) == 3
    assert (every.state() == ring.state()).all()
    assert (every.times[0], every.times[-1]) == (0, 0.1)


def test_mass_changes_by_the_flow_through_the_ends():
    run = ldg.solve(ldg.Model(), forward_shock, 0.5, 40)
    assert run.mass(t=0) == pytest.approx(0.3)
    assert run.mass() == pytest.approx(0.3 + 0.5 * (0.15 * 0.85**2 - 0.45 * 0.55**2))


def test_no_time_at_all():
    run = ldg.solve(MODEL, sine, t_end=0)
    assert (run.steps, run.times.tolist()) == (0, [0])
    assert run(0.25) == pytest.approx(0.1, abs=1e-4)


def test_the_summary(ring):
    assert "Model(gamma=0.1, kappa=0.25) by Scheme()" in repr(ring)
    assert "a ring, 60 cells of degree 3" in repr(ring)
    assert "0.5 at the start, 0.5 at the end" in repr(ring)


def test_only_a_slow_run_shows_a_bar(monkeypatch):
    import tqdm.auto

    bars = []

    class Bar(tqdm.auto.tqdm):
        def __init__(self, *args, **keywords):
            super().__init__(*args, **keywords)
            bars.append(self.total)

    monkeypatch.setattr(tqdm.auto, "tqdm", Bar)
    monkeypatch.setattr(solver, "PATIENCE", np.inf)
    quick = ldg.solve(MODEL, sine, 0.1, 20)
    monkeypatch.setattr(solver, "PATIENCE", -1)
    ldg.solve(MODEL, sine, 0.1, 20, progress=False)
    assert bars == []
    assert (ldg.solve(MODEL, sine, 0.1, 20).state() == quick.state()).all()
    assert bars == [quick.steps]


def peak_memory(**settings):
    tracemalloc.start()
    ldg.solve(MODEL, sine, **settings)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def test_memory_does_not_grow_with_the_steps():
    short, long = (peak_memory(t_end=t, cells=200, frames=11) for t in (0.05, 1))
    assert long < 1.2 * short


@pytest.mark.parametrize("method", ["fft", "direct"])
def test_memory_grows_no_faster_than_the_cells(method):
    scheme = ldg.Scheme(look_ahead=method)
    small, large = (peak_memory(t_end=1e-6, cells=n, scheme=scheme) for n in (2000, 8000))
    assert large < 4.5 * small


def in_new_python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory as Linux reports it")
def test_a_hundred_thousand_cells_fit_in_500_megabytes():
    status = in_new_python(
        "import ldg_teach as ldg\n"
        "run = ldg.solve(ldg.Model(0.1, 0.25), ldg.scenarios.sine, 1.2e-5, 100_000, 4)\n"
        "assert run.steps > len(run.times)\n"
        "print(open('/proc/self/status').read())"
    )
    assert int(status.split(b"VmHWM:")[1].split()[0]) * 1024 < 500e6


def test_solving_loads_no_plotting_library():
    loaded = in_new_python(
        "import sys, ldg_teach as ldg\n"
        "ldg.solve(ldg.Model(0.1), 0.5, 0.1, 10)\n"
        "print(*sorted({'matplotlib', 'ipywidgets', 'scipy'} & set(sys.modules)))"
    )
    assert loaded.split() == [b"scipy"]
