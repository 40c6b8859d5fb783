"""
The arrays of a net, against its exact points, triangles and Voronoi cells.

Those are rounded to 1500 bits, and measured here in the disk by angles and the Gauss-Bonnet
formula. The package uses neither, and works in the charts.
"""

import math
import pickle
from functools import cache

import numpy as np
import pytest
from sage.rings.complex_mpfr import ComplexField
from samples import COVERS, sample

from hypnet_sage import NetArrays, limits, read_net, surfaces
from hypnet_sage.mesh.delaunay.measures import _InBalls, measure
from hypnet_sage.mesh.kernel.edges import sinh_squared_half_lengths

ERROR = 1e-10  # as doc/arrays.md states it
CORNER_ERROR = 1e-12
BITS = 1500
PRECISE = ComplexField(BITS)


def with_far_lifts(N):
    """Return the triangulation that proves the net again, from lifts up to 20 steps away."""
    g = N.surface().generators()[0]
    points = [(g ** (10 * (k % 3)))(point) for k, point in enumerate(N.points())]
    return N.surface().certify_net(points, N.epsilon())._candidate


NETS = {
    "one point": lambda: sample("bolza").epsilon_net(3),
    "loops": lambda: sample("genus2_01").epsilon_net(2),
    "number field": lambda: sample("bolza").epsilon_net(0.3),
    "fine": lambda: sample("genus2_02").epsilon_net(0.02),
    "thin": lambda: sample("thin_1e-4").epsilon_net(0.5),
    "very thin": lambda: sample("thin_1e-40").epsilon_net(2),
    "very thin, one point": lambda: sample("thin_1e-40").epsilon_net(200),
    "separated by a collar": lambda: sample("pinched_1e-12").epsilon_net(1),
    "wound": lambda: sample("wound_1e-4").epsilon_net(1),
    "genus 101": lambda: sample("bolza").random_cover(100, seed=1).epsilon_net(1),
    "thin cover": lambda: COVERS["thin"]().epsilon_net(1),
    "triangle surface": lambda: COVERS["(6, 6, 3)"]().epsilon_net(1),
    "refined": lambda: sample("genus2_01").epsilon_net(1).refine(0.5),
    "exact circumcenters": lambda: sample("genus2_01").epsilon_net(1.5, circumcenters="exact"),
    "by cross-ratios": lambda: sample("genus2_01").epsilon_net(1.5, algorithm="cross_ratio"),
    "by Dirichlet domains": lambda: sample("genus2_01").epsilon_net(2, algorithm="dirichlet"),
    "by a front": lambda: sample("genus2_01").epsilon_net(0.3, algorithm="frontal"),
    "from first points": lambda: sample("genus2_01").epsilon_net(1, points=[0]),
    "given far lifts": lambda: with_far_lifts(sample("genus2_01").epsilon_net(1.5)),
}


# In the disk, the exact points of the wound surface have millions of digits.
WITH_SHORT_LIFTS = [name for name in NETS if name != "wound"]


@cache
def net(name):
    return NETS[name]()


def precise(point):
    return PRECISE(*point.n(prec=BITS))


def seen_from(a, z):
    return (z - a) / (1 - a.conjugate() * z)


def distance(a, b):
    return 2 * abs(seen_from(a, b)).arctanh()


def polygon_area(corners):
    """By Gauss-Bonnet, the area of a convex polygon is its total turning less 2 pi."""
    turning = 0
    for k, corner in enumerate(corners):
        arriving = -seen_from(corner, corners[k - 1])
        leaving = seen_from(corner, corners[(k + 1) % len(corners)])
        turning += (leaving / arriving).argument()
    return turning - 2 * turning.parent().pi()


def some_of(values):
    """Return the indices of the least value, of the greatest, and of the median."""
    return sorted(set(np.argsort(values)[[0, len(values) // 2, -1]].tolist()))


def close_to(value):
    return pytest.approx(float(value), rel=ERROR, abs=0)


@pytest.mark.parametrize("name", WITH_SHORT_LIFTS)
def test_the_faces_agree_with_the_exact_triangles(name):
    N = net(name)
    A = N.arrays()
    is_moved = (A.corners != N.points_array()[A.faces]).any(axis=1)
    for f in {*some_of(A.areas), int(is_moved.argmax())}:
        triangle = N.triangles()[f]
        corners = list(map(precise, triangle.vertices()))
        assert tuple(A.faces[f]) == triangle.indices()
        assert A.areas[f] == close_to(polygon_area(corners))
        for k in range(3):
            assert abs(A.corners[f, k] - complex(corners[k])) < CORNER_ERROR
            assert A.lengths[3 * f + k] == close_to(distance(corners[k], corners[(k + 1) % 3]))
        center = precise(triangle.circumcenter())
        assert abs(A.circumcenters[f] - complex(center)) < ERROR
        assert A.circumradii[f] == close_to(distance(center, corners[0]))


@pytest.mark.parametrize("name", WITH_SHORT_LIFTS)
def test_the_cell_areas_are_those_of_the_exact_cells(name):
    N = net(name)
    A = N.arrays()
    for v in some_of(A.cell_areas):
        corners = list(map(precise, N.voronoi_cells()[v]))
        assert A.cell_areas[v] == close_to(polygon_area(corners))


@pytest.mark.parametrize("name", NETS)
def test_the_faces_and_the_cells_each_have_the_area_of_gauss_bonnet(name):
    A = net(name).arrays()
    area = 4 * math.pi * (net(name).surface().genus() - 1)
    assert [A.areas.sum(), A.cell_areas.sum()] == pytest.approx([area, area], rel=1e-13)
    assert min(A.areas.min(), A.cell_areas.min()) > 0


@pytest.mark.parametrize("name", NETS)
def test_twins_run_opposite_ways_along_an_edge_of_one_length(name):
    A = net(name).arrays()
    darts = np.arange(A.faces.size)
    assert (A.twins != darts).all()
    assert (A.twins[A.twins] == darts).all()
    assert (A.faces.ravel()[A.twins] == A.faces[:, [1, 2, 0]].ravel()).all()
    assert (A.lengths[A.twins] == A.lengths).all()


def test_the_samples_have_obtuse_faces_and_faces_that_need_balls():
    assert (measure(net("loops")._lifts.mesh).sectors < 0).any()
    assert net("very thin").arrays().areas.min() < 1e-39


@pytest.mark.parametrize("name", ["number field", "thin", "wound", "separated by a collar"])
def test_every_face_agrees_with_balls_and_every_edge_is_within_its_bound(name):
    mesh = net(name)._lifts.mesh
    measures = measure(mesh)
    in_balls = _InBalls(mesh)
    for f in range(mesh.face_count):
        lengths, weights, sectors, area, radius = in_balls.face(f)
        assert [*measures.lengths[f], measures.areas[f], measures.circumradii[f]] == [
            close_to(value) for value in (*lengths, area, radius)
        ]
        assert abs(measures.center_weights[f] - weights).sum() < ERROR
        assert abs(measures.sectors[f] - sectors).sum() < ERROR * area
    for dart, (square, bound) in enumerate(sinh_squared_half_lengths(mesh).tolist()):
        true_square = in_balls._square(in_balls._ends(dart), 512).mid()
        assert not abs(true_square - square) > bound


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_edges_too_long_for_the_cosh_of_a_double_are_measured():
    """An edge crosses the collar of a geodesic of length l, which is about 2 log(4/l) wide."""
    S = surfaces.fenchel_nielsen([(0, 1)] * 3, ["10^-400", 2, 3], [0, 0.5, 0.7])
    A = S.epsilon_net(4000).arrays()
    assert all(np.isfinite(array).all() for array in A)
    assert A.lengths.max() > 800 * math.log(10)
    assert [A.areas.sum(), A.cell_areas.sum()] == pytest.approx([4 * math.pi] * 2, rel=1e-13)


def test_the_tuple_has_the_documented_fields_and_shapes():
    N = net("number field")
    V, F = len(N), len(N.triangles())
    assert [
        (name, array.shape, array.dtype.kind) for name, array in N.arrays()._asdict().items()
    ] == [
        ("faces", (F, 3), "i"),
        ("twins", (3 * F,), "i"),
        ("lengths", (3 * F,), "f"),
        ("areas", (F,), "f"),
        ("corners", (F, 3), "c"),
        ("circumcenters", (F,), "c"),
        ("circumradii", (F,), "f"),
        ("cell_areas", (V,), "f"),
    ]


def are_equal(first, second):
    return all(map(np.array_equal, first, second))


def test_changing_the_arrays_changes_neither_the_net_nor_later_arrays():
    N = sample("bolza").epsilon_net(1)
    for array in N.arrays():
        array[...] = 0
    assert N.certify()
    assert are_equal(N.arrays(), sample("bolza").epsilon_net(1).arrays())


def test_a_net_from_a_file_or_a_pickle_has_the_same_arrays(tmp_path):
    N = net("thin cover")
    N.write(tmp_path / "net.json")
    for other in (read_net(tmp_path / "net.json"), pickle.loads(pickle.dumps(N))):
        assert are_equal(other.arrays(), N.arrays())


def test_a_pickle_of_the_arrays_names_no_module_and_gives_them_back():
    A = net("loops").arrays()
    data = pickle.dumps(A)
    assert b"hypnet_sage.net" not in data
    assert type(pickle.loads(data)) is NetArrays
    assert are_equal(pickle.loads(data), A)


def test_the_arrays_do_not_depend_on_the_number_of_threads(monkeypatch):
    monkeypatch.setattr(limits, "threads", 1)
    alone = net("fine").arrays()
    monkeypatch.setattr(limits, "threads", 3)
    assert are_equal(net("fine").arrays(), alone)
