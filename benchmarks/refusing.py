"""
How long it takes to refuse work that cannot finish. Run it on an idle machine:

    scripts/run python benchmarks/refusing.py

The cases are those of ``tests/refusals.py``, and the exact diameters that are refused. Each starts
from making its surface, and should be refused within 2 s, which is about 3 B.
"""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from timing import DATA, Targets, baseline, best_of_three

from hypnet_sage import HyperbolicSurface, LimitError, limits, read_surface, surfaces

sys.path.append(str(DATA.parent))

from refusals import REFUSALS

TARGET = 2 / 0.7
THETA = [(0, 1)] * 3
DUMBBELL = [(0, 0), (0, 1), (1, 1)]


def rounded_bolza() -> Any:
    matrices = [g.matrix(normalize=True).n(digits=12) for g in surfaces.bolza().generators()]
    return HyperbolicSurface.from_generators(matrices, tolerance=1e-9)


WITHOUT_EXACT_DIAMETER = {
    **{
        name: partial(read_surface, DATA / f"{name}.txt")
        for name in ("thin_1e-4", "thin_1e-12", "pinched_1e-12", "thin_1e-40", "wound_1e-4")
    },
    "rounded matrices of Bolza": rounded_bolza,
    "Bolza to 1e-20": lambda: surfaces.bolza().rational_approximation(1e-20),
    "Bolza to 1e-9": lambda: surfaces.bolza().rational_approximation(1e-9),
    "rounded coordinates": lambda: surfaces.fenchel_nielsen(THETA, [2, 2.5, 3], [0.3, 0.5, 0.7]),
    "a thin waist": lambda: surfaces.fenchel_nielsen(DUMBBELL, [2, 1e-4, 2], [0, 0, 0]),
}


def refused(call: Callable[[], object], error: Any) -> None:
    try:
        call()
    except error:
        return
    raise RuntimeError("the work was not refused")


def exact_diameter(make: Callable[[], Any]) -> object:
    return make().diameter(0)


def main() -> bool:
    targets = Targets()
    limits.memory = 8 * 10**9  # An endless list is read until it would fill this.
    cases = {name: partial(refused, call, error) for name, (call, error, _) in REFUSALS.items()}
    for name, make in WITHOUT_EXACT_DIAMETER.items():
        cases[f"diameter(0), {name}"] = partial(refused, partial(exact_diameter, make), LimitError)
    times = best_of_three(unit=baseline(100_000), **cases)
    targets.show("B, in seconds", times["unit"])
    for name in cases:
        targets.at_most(f"{name}, B", times[name] / times["unit"], TARGET)
    return targets.missed


if __name__ == "__main__":
    sys.exit(main())
