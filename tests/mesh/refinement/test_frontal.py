"""
Nets that an advancing front builds.

The proofs say whether a result is a net. No covering of area 4 pi (g - 1) by small disks is thinner
than the hexagonal one [Ker1939], which has 8 pi (g - 1)/(sqrt(27) epsilon^2) points.
"""

import math
import pickle

import numpy as np
import pytest
from samples import COVERS, sample

from hypnet_sage import Length, LimitError, limits, read_net
from hypnet_sage.mesh.kernel.front import advance_front
from hypnet_sage.mesh.kernel.proof import find_faults
from hypnet_sage.mesh.kernel.start import mesh_of_record, mutable_mesh


def frontal(surface, epsilon, **options):
    return surface.epsilon_net(epsilon, algorithm="frontal", **options)


def hexagonal_count(genus, epsilon):
    return 8 * math.pi * (genus - 1) / (math.sqrt(27) * epsilon**2)


@pytest.mark.parametrize("name", ["bolza", "genus2_01", "genus2_17"])
def test_a_fine_net_is_within_a_twentieth_of_the_hexagonal_covering(name):
    net = frontal(sample(name), 0.01)
    assert net.certify()
    assert 1 < len(net) / hexagonal_count(2, 0.01) < 1.05


@pytest.mark.parametrize("name", ["genus10", "thin_1e-4", "of Bolza", "(2, 3, 7)"])
def test_the_front_reaches_every_part_of_a_surface(name):
    """The first vertex of the thin surface is in a collar, and the last surface has very many."""
    surface = COVERS[name]() if name in COVERS else sample(name)
    net = frontal(surface, 0.04)
    assert net.certify()
    assert 1 < len(net) / hexagonal_count(surface.genus(), 0.04) < 1.2


@pytest.mark.parametrize("name", ["bolza", "not_convex", "pinched_1e-12"])
def test_the_symbolic_method_proves_a_net_that_begins_at_vertex_0(name):
    surface = sample(name)
    net = frontal(surface, 0.2)
    assert net.certify("symbolic")
    assert surface.distance(net.points()[0], surface.polygon().vertices()[0]) == 0


@pytest.mark.parametrize("epsilon", [0.25, 0.6, 1, 2, 3, 4, "1e400"])
@pytest.mark.parametrize("name", ["klein", "genus2_02"])
def test_a_coarse_net_has_no_more_points_than_the_default(name, epsilon):
    net = frontal(sample(name), epsilon)
    assert net.certify()
    assert len(net) <= len(sample(name).epsilon_net(epsilon))


@pytest.mark.parametrize("name", ["bolza", "genus2_03", "thin_1e-4"])
def test_fronts_that_collide_everywhere_keep_a_packing(name):
    """Between the points of a net for 5/2 epsilon, a large part of the front's choices are bad."""
    quotient = sample(name)._quotient
    seeds = sample(name).epsilon_net(0.25)
    mesh = mutable_mesh(quotient, seeds._record)
    advance_front(mesh, Length(0.1), 0)
    _, too_close = find_faults(mesh_of_record(quotient, mesh.record()), Length(0.1))
    assert too_close is None
    assert mesh.vertex_count > 2 * len(seeds)


def test_most_circumradii_are_just_below_epsilon_and_yet_doubles_tell_them_apart():
    """Ties would leave ``covering_radius`` to compare every face in balls."""
    radii = frontal(sample("genus2_01"), 0.02).arrays().circumradii / 0.02
    assert 0.999 < np.median(radii) < 1
    assert np.count_nonzero(radii > radii.max() - 1e-10) < 10


def test_a_net_is_the_same_on_every_call_and_from_storage(tmp_path):
    net = frontal(sample("genus2_01"), 0.1)
    assert frontal(pickle.loads(pickle.dumps(sample("genus2_01"))), 0.1) == net
    assert pickle.loads(pickle.dumps(net)) == net
    net.write(tmp_path / "net.json")
    assert read_net(tmp_path / "net.json") == net


def test_the_statistics_count_only_the_points_that_were_inserted():
    net = frontal(sample("genus2_01"), 0.1)
    counts = net.statistics()
    assert counts.keys() == sample("genus2_01").epsilon_net(1).statistics().keys()
    assert counts["insertions"] + 1 == counts["points"] == len(net)


def test_a_frontal_net_fits_where_the_default_is_refused():
    limits.memory = sample("bolza").net_size(0.1).bytes * 2 // 3
    with pytest.raises(LimitError, match="860 points"):
        sample("bolza").epsilon_net(0.1)
    assert frontal(sample("bolza"), 0.1).certify()
    with pytest.raises(LimitError, match="2,000 points"):
        frontal(sample("bolza"), 0.05)


@pytest.mark.parametrize("name", ["order", "walk", "circumcenters"])
def test_an_option_that_the_front_would_ignore_is_refused(name):
    value = {"order": "largest", "walk": "straight", "circumcenters": "exact"}[name]
    with pytest.raises(ValueError, match=f"{name}='{value}'"):
        frontal(sample("bolza"), 1, **{name: value})
