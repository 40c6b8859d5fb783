"""
The size and the speed of frontal nets, and of nets that begin with given points. Run it on an idle
machine:

    scripts/run python benchmarks/frontal.py
"""

import math
import sys
from typing import Any

from timing import DATA, Targets, baseline, best_of_three

from hypnet_sage import read_surface, surfaces


def sample(name: str) -> Any:
    return read_surface(DATA / f"{name}.txt")


def proved_size(net: Any) -> float:
    """Return the number of points of a net, or infinity if it is not proved."""
    return len(net) if net.certify() else math.inf


def genus_two(targets: Targets, name: str, surface: Any) -> None:
    net = surface.epsilon_net("1/100", algorithm="frontal")
    targets.at_most(f"{name} at 1/100: thousands of points", proved_size(net) / 1000, 53)
    times = best_of_three(
        default=lambda: surface.epsilon_net("1/100"),
        frontal=lambda: surface.epsilon_net("1/100", algorithm="frontal"),
    )
    targets.at_most(
        f"{name} at 1/100: time over the default's", times["frontal"] / times["default"], 3
    )


def scaling(targets: Targets) -> None:
    surface = sample("genus2_01")
    times = best_of_three(
        small=lambda: surface.epsilon_net("1/100", algorithm="frontal"),
        large=lambda: surface.epsilon_net("1/400", algorithm="frontal"),
    )
    targets.show("time a point at 1/400, over that at 1/100", times["large"] / times["small"] / 16)


def other_surfaces(targets: Targets) -> None:
    kinds = {
        "genus2_01": sample("genus2_01"),
        "thin_1e-12": sample("thin_1e-12"),
        "wound_1e-10": sample("wound_1e-10"),
        "polygon of genus 10": sample("genus10"),
        "hurwitz(13)": surfaces.hurwitz(13),
        "cover of degree 100": surfaces.bolza().random_cover(100, seed=0),
    }
    for name, surface in kinds.items():
        for epsilon in ("1/30", "1/5", "1"):
            size = proved_size(surface.epsilon_net(epsilon, algorithm="frontal"))
            ratio = size / len(surface.epsilon_net(epsilon))
            targets.at_most(f"{name} at {epsilon}: points over the default's", ratio, 1)


def given_points(targets: Targets) -> None:
    surface = sample("genus2_01")
    points = list(surface.epsilon_net("1/20").points())
    times = best_of_three(
        unit=baseline(100_000), net=lambda: surface.epsilon_net("1/100", points=points)
    )
    targets.time(f"a net at 1/100 from {len(points):,} points", times["net"], times["unit"])


if __name__ == "__main__":
    table = Targets()
    genus_two(table, "genus2_01", sample("genus2_01"))
    genus_two(table, "Bolza", surfaces.bolza())
    scaling(table)
    other_surfaces(table)
    given_points(table)
    sys.exit(table.missed)
