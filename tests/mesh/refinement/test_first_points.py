"""
Nets that begin with given points.

The proofs say whether a result is a net, and ``S.distance``, which builds no net of these points,
says how far apart they are. Bolza's Weierstrass points are the corners of 16 equilateral triangles
with the angle pi/4, whose sides have cosh 1 + sqrt(2), and whose circumradius has cosh that over
sqrt(3).
"""

import pickle
import re
from functools import cache
from itertools import combinations

import pytest
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from samples import COVERS, sample

from hypnet_sage import FormatError, Length, LimitError, read_net
from hypnet_sage.disk.point import Point, disk_points, exact_points, same_points
from hypnet_sage.net.directions import directions_to

ROOT2 = AA(2).sqrt()
SIDE = Length.from_cosh(1 + ROOT2)
RADIUS = Length.from_cosh((1 + ROOT2) / AA(3).sqrt())
P = Point(QQ((1, 5)), QQ((1, 7)))
Q = Point(QQ((-1, 3)), QQ((1, 4)))

COMPILED = [{}, {"algorithm": "frontal"}]
METHODS = [
    *COMPILED,
    {"algorithm": "cross_ratio"},
    {"algorithm": "dirichlet"},
    {"circumcenters": "exact"},
]


@cache
def weierstrass():
    """Return the midpoints of four sides, the centre, and a vertex that is not the first."""
    midpoints = [(ROOT2 - 1).sqrt() * QQbar.zeta(8) ** k for k in range(4)]
    bolza = sample("bolza")
    return disk_points([*midpoints, 0, bolza.polygon().vertices()[5]], bolza.base_ring())


def far_lift(surface, point):
    a, b, c, *_ = surface.generators()
    return (a * b * ~c * b)(point)


def begins_with(net, points):
    return same_points(list(net.points()[: len(points)]), exact_points(points, "point"))


@pytest.mark.parametrize("options", METHODS, ids=str)
def test_points_that_are_exactly_epsilon_apart_are_kept(options):
    net = sample("bolza").epsilon_net(SIDE, points=weierstrass(), **options)
    assert len(net) == 6
    assert begins_with(net, weierstrass())
    assert net.certify()


@pytest.mark.parametrize("options", COMPILED, ids=str)
def test_nothing_is_added_to_a_net_whose_deepest_hole_is_the_polygons_vertex(options):
    """The centre of Bolza's octagon is at a distance with cosh 3 + 2 sqrt(2) from its vertex."""
    net = sample("bolza").epsilon_net(Length.from_cosh(3 + 2 * ROOT2), points=[0], **options)
    assert list(net.points()) == [(0, 0)]


def test_the_holes_are_filled_as_soon_as_epsilon_is_below_their_radius():
    assert len(sample("bolza").epsilon_net(RADIUS, points=weierstrass())) == 6
    net = sample("bolza").epsilon_net(RADIUS - QQ(10) ** -30, points=weierstrass())
    assert len(net) > 6
    assert net.certify()


@pytest.mark.parametrize("options", METHODS, ids=str)
def test_far_lifts_and_vertices_come_first_as_they_were_given(options):
    surface = sample("genus2_01")
    points = [far_lift(surface, P), surface.polygon().vertices()[3]]
    net = surface.epsilon_net(1, points=iter(points), **options)
    assert len(net) > 2
    assert begins_with(net, points)
    assert net.certify()


@pytest.mark.parametrize("options", COMPILED, ids=str)
def test_a_net_with_points_outside_the_base_ring_is_proved_and_stored(options, tmp_path):
    points = [ROOT2 / 5, (AA(3).sqrt() / 4, QQ((-1, 2)))]
    net = sample("genus2_01").epsilon_net(0.6, points=points, **options)
    net.write(tmp_path / "net.json")
    for copy in (net, read_net(tmp_path / "net.json"), pickle.loads(pickle.dumps(net))):
        assert begins_with(copy, points)
        assert copy.certify()
    assert net.certify("symbolic")


def test_a_net_whose_field_has_too_long_a_polynomial_is_refused_a_file(tmp_path):
    """The field has degree 64. Its polynomial is quick to find, unlike the points in its basis."""
    *midpoints, center, _ = weierstrass()
    points = [*midpoints[::-1], sample("bolza").polygon().vertices()[0], center]
    net = sample("bolza").epsilon_net(0.7, points=points, circumcenters="exact")
    with pytest.raises(FormatError, match="modest degree"):
        net.write(tmp_path / "net.json")


@pytest.mark.parametrize("options", COMPILED, ids=str)
@pytest.mark.parametrize("name", ["thin", "(6, 6, 3)"])
def test_on_a_cover_a_point_is_on_the_sheet_of_its_lift(name, options):
    surface = COVERS[name]()
    points = [Q, far_lift(surface, P)]
    net = surface.epsilon_net(0.4, points=points, **options)
    assert begins_with(net, points)
    assert [net.nearest(point) for point in (Q, P)] == [0, 1]
    assert net.certify()
    assert net.certify("symbolic")


def test_the_points_of_a_net_in_any_order_are_that_net():
    surface = sample("genus2_01")
    points = list(surface.epsilon_net(0.15).points())[::-1]
    net = surface.epsilon_net(0.15, points=points, algorithm="frontal")
    assert list(net.points()) == points
    assert net.certify()


def test_no_points_give_the_default_net():
    assert sample("bolza").epsilon_net(0.5, points=[]) == sample("bolza").epsilon_net(0.5)


@pytest.mark.parametrize("options", METHODS[:3], ids=str)
@pytest.mark.parametrize("epsilon", [1, 5])
def test_the_error_names_the_closest_two_points_and_their_distance(epsilon, options):
    surface = sample("genus2_01")
    points = surface.random_points(7, seed=3)
    points[2] = far_lift(surface, points[2])
    distance, first, second = min(
        (surface.distance(p, q), i, j) for (i, p), (j, q) in combinations(enumerate(points), 2)
    )
    message = f"points {first} and {second} are at distance {distance} on the surface"
    with pytest.raises(ValueError, match=re.escape(message)):
        surface.epsilon_net(epsilon, points=points, **options)


def test_points_that_are_barely_too_close_are_refused():
    with pytest.raises(ValueError, match=r"at distance 1\.52857"):
        sample("bolza").epsilon_net(SIDE + QQ(10) ** -60, points=weierstrass())


def test_two_lifts_of_one_point_are_named():
    surface = sample("bolza")
    with pytest.raises(ValueError, match="points 0 and 2 are the same point of the surface"):
        surface.epsilon_net(0.1, points=[P, Q, far_lift(surface, P)])


def test_one_point_is_not_read_as_a_list_of_its_coordinates():
    with pytest.raises(TypeError, match="list of points, not one point"):
        sample("bolza").epsilon_net(0.01, points=P)


def test_a_point_many_turns_round_a_collar_is_reached_at_once():
    """The polygon winds 920 times, and a walk that made each turn would take minutes."""
    assert sample("wound_1e-4").epsilon_net(0.3, points=[P]).certify()


def test_points_that_are_a_short_walk_away_need_no_directions():
    """With directions these would fall on vertices, which only long exact numbers could show."""
    surface = sample("wound_1e-4")
    assert directions_to(surface._quotient, list(surface.epsilon_net(1).points()[:3])) is None
    assert directions_to(surface._quotient, [P]) is not None


def test_a_point_past_the_limit_on_winding_is_refused_by_its_index():
    surface = sample("pinched_1e-12")
    points = [surface.polygon().vertices()[0], P]
    with pytest.raises(LimitError, match=r"point 1: .* turns .*limits\.winding"):
        surface.epsilon_net(1, points=points)
    with pytest.raises(LimitError, match=r"point 1: .* turns"):
        surface.certify_net(points, 1)
