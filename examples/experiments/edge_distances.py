"""
The question at the end of Section 7.3 of [DLPT2024]: does a count of edges measure distance?

On Bolza's surface, two counts are compared with the distance over epsilon: the fewest edges along
which one can walk from point to point, and the fewest that one must cross from face to face.
"""

from fractions import Fraction
from itertools import product

import numpy as np
from experiment import Experiment, grouped, panels, print_table
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import shortest_path

from hypnet_sage import surfaces

ALGORITHMS = ["compiled", "frontal"]
NEAREST = 1  # Pairs that are nearer are left out, since a few edges measure nothing.

# The number of points from which distances are counted, and the reciprocals of epsilon.
SIZES = {"quick": (2, [10, 20, 40]), "full": (16, [10, 20, 50, 100, 200, 500])}


def face_graph(arrays):
    """Return the matrix of the graph in which two faces are adjacent if they share an edge."""
    darts = np.arange(len(arrays.twins))
    return csr_matrix((np.ones(len(darts)), (darts // 3, arrays.twins // 3)))


def ratios(S, graph, positions, source, epsilon):
    """Return epsilon times the count over the distance, or NaN, for each node of a graph."""
    counts = shortest_path(graph, unweighted=True, indices=source)
    distances = S.distance(positions[source], positions)
    distances[distances < NEAREST] = np.nan
    return float(epsilon) * counts / distances


def measure(algorithm, reciprocal, sources):
    S = surfaces.bolza()
    epsilon = Fraction(1, reciprocal)
    N = S.epsilon_net(epsilon, algorithm=algorithm)
    arrays = N.arrays()
    graphs = {
        "walked": (N.delaunay_matrix(), N.points_array()),
        "crossed": (face_graph(arrays), arrays.corners.mean(axis=1)),
    }
    row = {"points": len(N), "certified": N.certify()}
    for name, (graph, positions) in graphs.items():
        chosen = np.random.default_rng(0).choice(len(positions), sources, replace=False)
        values = [ratios(S, graph, positions, source, epsilon) for source in chosen]
        row[f"{name}_mean"] = np.nanmean(values)
        row[f"{name}_deviation"] = np.nanstd(values)
    return row


def draw_ratios(figure, axes, algorithm, reciprocal):
    """Colour each point by its ratio from the point nearest to the origin."""
    S = surfaces.bolza()
    epsilon = Fraction(1, reciprocal)
    N = S.epsilon_net(epsilon, algorithm=algorithm)
    points = N.points_array()
    values = ratios(S, N.delaunay_matrix(), points, N.nearest(0), epsilon)
    relative = values / np.nanmean(values)
    dots = axes.scatter(
        points.real,
        points.imag,
        c=relative,
        s=(400 / reciprocal) ** 2 * (1 - abs(points) ** 2) ** 2 / 6,
        cmap="RdBu_r",
        vmin=0.92,
        vmax=1.08,
        linewidths=0,
    )
    axes.set(title=f"{algorithm}, ε = 1/{reciprocal}: over the mean", aspect="equal")
    axes.set_axis_off()
    figure.colorbar(dots, ax=axes, shrink=0.8)


experiment = Experiment(__doc__, SIZES)
sources, reciprocals = experiment.size
rows = experiment.sweep(measure, product(ALGORITHMS, reciprocals, [sources]), "edge_distances")

figure, (spreads, *maps) = panels(1, 3)
for algorithm, same in grouped(rows, "algorithm").items():
    lines = {"1/epsilon": reciprocals}
    for name, style in (("walked", "o-"), ("crossed", "s--")):
        means = np.array([row[f"{name}_mean"] for row in same])
        deviations = np.array([row[f"{name}_deviation"] for row in same]) / means
        lines[f"{name}, mean ratio"] = [f"{mean:.3f}" for mean in means]
        lines[f"{name}, deviation"] = [f"{deviation:.2%}" for deviation in deviations]
        spreads.loglog(1 / np.array(reciprocals), deviations, style, label=f"{algorithm}, {name}")
    print_table(f"Nets by the algorithm {algorithm}, all proved", lines)
spreads.set(title="Edges over distance", xlabel="ε", ylabel="relative standard deviation")
spreads.legend()
for axes, algorithm in zip(maps, ALGORITHMS, strict=True):
    draw_ratios(figure, axes, algorithm, min(max(reciprocals), 200))
experiment.save(figure, "edge_distances")
