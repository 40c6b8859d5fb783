"""
The interval proof finds a fault anywhere in a large net, and the same one on any number of threads.

Each forgery spoils the last faces of a net that the threads share in many pieces, at a place where
the quick test would otherwise clear them. The right fault is known from how the forgery is made.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from forgeries import edited, flipped
from samples import sample

from hypnet_sage import Length, limits
from hypnet_sage.mesh.kernel.mesh import Mesh
from hypnet_sage.mesh.kernel.proof import find_faults

EPSILON = Length(1 / 40)


@cache
def large_net():
    return sample("genus2_01").epsilon_net(EPSILON)


def inner_faces(record):
    """The faces that have only identities and one sheet within three steps of them."""
    darts = record.darts
    sheets = record.vertices["sheet"][darts["tail"]]
    is_inner = (darts["element"] == 0) & (sheets == sheets[darts["twin"]])
    for _ in range(3):
        is_inner = is_inner.reshape(-1, 3).all(axis=1).repeat(3)
        is_inner &= is_inner[darts["twin"]]
    return np.flatnonzero(is_inner.reshape(-1, 3).all(axis=1))


def last_inner_face(record):
    return inner_faces(record)[-1]


def faults(record, epsilon=EPSILON, quotient=None):
    """The two faults as text, which must be the same on one thread and on several."""
    found = set()
    for limits.threads in (1, 2, 5):
        mesh = Mesh(quotient or large_net()._quotient, record)
        found.add(tuple(fault and str(fault) for fault in find_faults(mesh, epsilon)))
    assert len(found) == 1
    return found.pop()


def before(darts):
    return darts - darts % 3 + (darts + 2) % 3


def with_tail_moved(record, dart, share):
    """Move the tail of a dart towards its head, by a share of the way."""
    tails = record.darts["tail"]
    tail, head = tails[dart], tails[record.darts["twin"][dart]]
    vertices = record.vertices.copy()
    for axis in "xy":
        vertices[axis][tail] += share * (vertices[axis][head] - vertices[axis][tail])
    return replace(record, vertices=vertices)


def test_an_honest_net_has_no_fault():
    assert faults(large_net()._record) == (None, None)


def test_a_face_that_is_listed_twice_is_refused():
    record = large_net()._record
    first = 3 * last_inner_face(record)
    darts = np.concatenate([record.darts, record.darts[first : first + 3]])
    reason = f"step 2 fails: dart {len(record.darts)} has no twin"
    assert faults(replace(record, darts=darts)) == (reason, reason)


@pytest.mark.parametrize("side", range(3))
def test_a_dart_that_starts_at_a_copy_of_its_tail_is_refused(side):
    record = large_net()._record
    dart = 3 * last_inner_face(record) + side
    vertices = np.append(record.vertices, record.vertices[record.darts["tail"][dart]])
    forged = edited("darts", "tail", dart, len(record.vertices), replace(record, vertices=vertices))
    for fault in faults(forged):
        assert "does not start where its twin ends" in fault


@pytest.mark.parametrize("side", range(3))
@pytest.mark.parametrize(
    ("field", "value", "reason"),
    [
        ("tail", 2**31 - 1, "leaves no point"),
        ("twin", -(2**31), "has no twin"),
        ("element", 10**6, "carries no element"),
        ("element", 1, "do not carry inverse elements"),
    ],
)
def test_one_wrong_entry_of_a_dart_is_refused(side, field, value, reason):
    record = large_net()._record
    dart = 3 * last_inner_face(record) + side
    for fault in faults(edited("darts", field, dart, value, record)):
        assert reason in fault


def test_a_point_on_the_wrong_sheet_is_refused():
    net = sample("genus2_01").random_cover(3, seed=1).epsilon_net(1 / 20)
    record = net._record
    point = record.darts["tail"][3 * last_inner_face(record)]
    forged = edited("vertices", "sheet", point, (record.vertices["sheet"][point] + 1) % 3, record)
    assert faults(record, Length(1 / 20), net._quotient) == (None, None)
    for fault in faults(forged, Length(1 / 20), net._quotient):
        assert "does not lead to the sheet of its head" in fault


@pytest.mark.parametrize("side", range(3))
@pytest.mark.parametrize("share", [0.9, 1.01])
def test_a_point_that_is_moved_to_a_neighbour_or_past_it_is_refused(side, share):
    record = large_net()._record
    for fault in faults(with_tail_moved(record, 3 * last_inner_face(record) + side, share)):
        assert fault.startswith(("step 4 fails", "step 5 fails"))


def test_a_clockwise_face_of_the_right_size_is_refused():
    """Two copies of a face are glued into a sphere, whose one new point keeps Euler's formula."""
    record = large_net()._record
    first = 3 * last_inner_face(record)
    a, b, c = record.darts["tail"][first : first + 3]
    new = len(record.vertices)
    sphere = np.zeros(6, record.darts.dtype)
    sphere["tail"] = [a, b, new, b, a, new]
    sphere["twin"] = len(record.darts) + np.array([3, 5, 4, 0, 2, 1])
    vertices = np.append(record.vertices, record.vertices[c])
    forged = replace(record, vertices=vertices, darts=np.append(record.darts, sphere))
    reason = f"step 4 fails: the triangle {b}, {a}, {new} is not counter-clockwise"
    assert faults(forged) == (reason, reason)


@pytest.mark.parametrize("side", range(3))
def test_an_edge_that_is_barely_not_delaunay_is_refused(side):
    """The flipped edge has nearly cocircular corners, so that its faces keep their size."""
    record = large_net()._record
    points = (record.vertices["x"] + 1j * record.vertices["y"])[record.darts["tail"]]
    darts = 3 * inner_faces(record)[-2000:] + side
    twins = record.darts["twin"][darts]
    a, b, c, d = (points[ends] for ends in (darts, twins, before(darts), before(twins)))
    cross_ratios = (a - c) * (b - d) / ((b - c) * (a - d))
    dart = darts[np.argmin(abs(np.angle(-cross_ratios)))]
    for fault in faults(flipped(record, dart)):
        assert "is not Delaunay" in fault


def test_of_two_faults_the_earlier_is_reported():
    record = large_net()._record
    late = 3 * last_inner_face(record)
    forged = edited("darts", "element", [late // 2, late], 10**6, record)
    assert f"dart {late // 2} carries" in faults(forged)[0]


def test_an_epsilon_just_outside_the_range_of_a_net_fails_one_half():
    """The range is found by ``extremes.pyx``, which shares no loop with the proof."""
    net = large_net()
    least, greatest = float(net.covering_radius()), float(net.packing_distance())
    assert faults(net._record, Length(least * (1 + 1e-9))) == (None, None)
    assert faults(net._record, Length(greatest * (1 - 1e-9))) == (None, None)
    not_covering, not_packing = faults(net._record, Length(least * (1 - 1e-9)))
    assert ("circumradius above" in not_covering, not_packing) == (True, None)
    not_covering, not_packing = faults(net._record, Length(greatest * (1 + 1e-9)))
    assert (not_covering, "closer than" in not_packing) == (None, True)


@pytest.mark.parametrize("threads", [1, 3])
def test_the_progress_of_a_proof_rises_to_the_number_of_faces(threads):
    limits.threads = threads
    mesh = Mesh(large_net()._quotient, large_net()._record)
    reports = []
    mesh.report = reports.append
    find_faults(mesh, EPSILON)
    assert reports == sorted(reports)
    assert len(set(reports)) > 4
    assert reports[-1] == mesh.face_count
