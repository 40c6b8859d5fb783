"""
How long a large net's arrays, an integral over it, and its mesh files take.

Each case starts from a net of which nothing has been asked, so it includes the choice of lifts.
The exit status is 1 if a target is missed.
"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from timing import DATA, Targets, baseline, best_of_three

from hypnet_sage import EpsilonNet, HyperbolicSurface, read_surface, surfaces

ENDINGS = (".npz", ".vtk", ".vtu", ".off", ".obj", ".ply")
LINEAR = 1.5  # Ten times the points may cost so many times more for each point.


def on_new_nets(
    surface: HyperbolicSurface, epsilon: str, work: Callable[[EpsilonNet], object]
) -> Callable[[], object]:
    """Return a case for ``best_of_three``, whose nets are built beforehand."""
    nets = [surface.epsilon_net(epsilon) for _ in range(3)]
    return lambda: work(nets.pop())


def time_arrays(targets: Targets) -> None:
    bolza = surfaces.bolza()
    others = {
        "genus 101": (bolza.random_cover(100, seed=1), "1/10"),
        "thin_1e-40": (read_surface(DATA / "thin_1e-40.txt"), "1/10"),
    }
    seconds = best_of_three(
        baseline=baseline(100_000),
        small=on_new_nets(bolza, "1/100", EpsilonNet.arrays),
        large=on_new_nets(bolza, "1/316", EpsilonNet.arrays),
        integral=on_new_nets(bolza, "1/100", lambda net: net.integrate(np.real)),
        **{name: on_new_nets(*case, EpsilonNet.arrays) for name, case in others.items()},
    )
    unit = seconds["baseline"]
    small, large = (len(bolza.epsilon_net(epsilon)) for epsilon in ("1/100", "1/316"))
    targets.time(f"arrays of {small} points", seconds["small"], unit, 0.5)
    targets.time(f"arrays of {large} points", seconds["large"], unit, 5)
    growth = (seconds["large"] / large) / (seconds["small"] / small)
    targets.at_most("time for each point, of the second over the first", growth, LINEAR)
    targets.time(f"first integral over {small} points", seconds["integral"], unit)
    for name, (surface, epsilon) in others.items():
        size = len(surface.epsilon_net(epsilon))
        targets.time(f"arrays of {size} points, {name}", seconds[name], unit)


def time_files(targets: Targets, folder: Path) -> None:
    for ending in ENDINGS:
        path = folder / f"net{ending}"
        seconds = best_of_three(
            baseline=baseline(100_000),
            write=on_new_nets(surfaces.bolza(), "1/100", lambda net, path=path: net.write(path)),
        )
        what = f"{path.name} for 1/100, {path.stat().st_size / 1e6:.0f} MB"
        targets.time(what, seconds["write"], seconds["baseline"])


def main() -> int:
    targets = Targets()
    time_arrays(targets)
    with tempfile.TemporaryDirectory() as folder:
        time_files(targets, Path(folder))
    return int(targets.missed)


if __name__ == "__main__":
    sys.exit(main())
