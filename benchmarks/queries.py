"""
The speed of distances, radii and eigenfunctions on arrays of points. Run it on an idle machine:

    scripts/run python benchmarks/queries.py

Each case starts from a surface on which nothing has been measured, and includes its coarse mesh.
"""

import pickle
import sys

from timing import DATA, Targets, baseline, best_of_three, on_one_thread

from hypnet_sage import read_surface, surfaces

MILLION = 10**6


def cold(thing):
    """Return the same surface or function, without anything that has been computed on it."""
    return pickle.loads(pickle.dumps(thing))


def in_genus_2(table: Targets) -> None:
    S = read_surface(DATA / "genus2_01.txt")
    p = S.random_points_array(MILLION, seed=0)
    q = S.random_points_array(MILLION, seed=1)
    (f,) = S.laplace_eigenfunctions(1)
    g = S.generators()[0]
    seconds = best_of_three(
        unit=baseline(100_000),
        distances=lambda: cold(S).distance(p, q),
        alone=lambda: on_one_thread(lambda: cold(S).distance(p, q)),
        radii=lambda: cold(S).injectivity_radius(p),
        random=lambda: cold(S).random_points_array(MILLION),
        values=lambda: cold(f)(p),
        gradients=lambda: cold(f).gradient(p),
        images=lambda: g(p),
    )
    unit = seconds["unit"]
    table.show("B (s)", unit)
    table.time("a million distances in genus 2", seconds["distances"], unit, 5)
    table.time("the same on one thread", seconds["alone"], unit)
    table.time("a million injectivity radii", seconds["radii"], unit)
    table.time("a million random points", seconds["random"], unit)
    table.time("an eigenfunction at a million points", seconds["values"], unit, 3)
    table.time("its gradient", seconds["gradients"], unit, 3)
    table.time("an isometry", seconds["images"], unit)


def in_genus_101(table: Targets) -> None:
    S = surfaces.bolza().random_cover(100, seed=0)
    p = S.random_points_array(MILLION, seed=0)
    q = S.random_points_array(MILLION, seed=1)
    seconds = best_of_three(
        unit=baseline(100_000),
        one=lambda: cold(S).distance(p[0], q),
        pairs=lambda: cold(S).distance(p, q),
        radii=lambda: cold(S).injectivity_radius(p),
    )
    unit = seconds["unit"]
    table.time("from one point to a million in genus 101", seconds["one"], unit, 5)
    table.time("between a million pairs", seconds["pairs"], unit)
    table.time("a million injectivity radii", seconds["radii"], unit)


if __name__ == "__main__":
    table = Targets()
    for part in (in_genus_2, in_genus_101):
        part(table)
    sys.exit(table.missed)
