"""The files for other programs, read back by meshio and NumPy and compared with ``N.arrays()``."""

import gzip
import json
import subprocess
import sys
from functools import cache

import numpy as np
import pytest
from samples import COVERS, sample
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from hypnet_sage import FormatError, read_net, read_surface
from hypnet_sage.io.formats import meshes

meshio = pytest.importorskip("meshio")

ENDINGS = [".vtk", ".vtu", ".off", ".obj", ".ply"]

NETS = {
    "one point": lambda: sample("bolza").epsilon_net(3),
    "fine": lambda: sample("genus2_01").epsilon_net(0.2),
    "cover": lambda: COVERS["of Bolza"]().epsilon_net(1),
    "thin": lambda: sample("thin_1e-40").epsilon_net(4),
}


@cache
def net(name):
    return NETS[name]()


def read_back(N, path):
    N.write(path)
    return meshio.read(path)


def corners_of(mesh):
    return (mesh.points[:, 0] + 1j * mesh.points[:, 1])[mesh.cells_dict["triangle"]]


def of_triangles(mesh, name):
    """Return an array of the triangles' data, which PLY splits into columns."""
    if name in mesh.cell_data:
        return mesh.cell_data[name][0].ravel()
    return np.column_stack([mesh.cell_data[f"{name}_{k}"][0] for k in range(3)]).ravel()


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("name", ["one point", "fine", "cover"])
def test_the_triangles_are_counter_clockwise_and_have_the_true_lengths(name, ending, tmp_path):
    mesh = read_back(net(name), tmp_path / f"mesh{ending}")
    tails = corners_of(mesh)
    heads = (np.roll(tails, -1, axis=1) - tails) / (1 - tails.conj() * np.roll(tails, -1, axis=1))
    apexes = (np.roll(tails, 1, axis=1) - tails) / (1 - tails.conj() * np.roll(tails, 1, axis=1))
    assert 2 * np.arctanh(abs(heads)).ravel() == pytest.approx(net(name).arrays().lengths, rel=1e-9)
    assert ((apexes / heads).imag > 0).all()
    assert not mesh.points[:, 2].any()


@pytest.mark.parametrize("name", NETS)
def test_the_mesh_is_a_disk(name, tmp_path):
    """Its triangles are connected across edges, and its Euler characteristic is 1."""
    mesh = read_back(net(name), tmp_path / "mesh.vtk")
    triangles = mesh.cells_dict["triangle"]
    ends = np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=-1).reshape(-1, 2)
    edges, edge_of_dart = np.unique(np.sort(ends), axis=0, return_inverse=True)
    darts = np.arange(len(ends))
    incidence = coo_matrix((np.ones(len(darts)), (darts // 3, edge_of_dart.ravel())))
    assert connected_components(incidence @ incidence.T)[0] == 1
    assert len(mesh.points) - len(edges) + len(triangles) == 1


@pytest.mark.parametrize("ending", [".vtk", ".vtu", ".ply"])
@pytest.mark.parametrize("name", ["fine", "thin"])
def test_the_gluings_and_the_measures_are_stored_to_the_last_bit(name, ending, tmp_path):
    A = net(name).arrays()
    mesh = read_back(net(name), tmp_path / f"mesh{ending}")
    points = mesh.point_data["point"].ravel()
    assert np.array_equal(points[mesh.cells_dict["triangle"]], A.faces)
    assert np.array_equal(mesh.point_data["cell_area"].ravel(), A.cell_areas[points])
    assert np.array_equal(of_triangles(mesh, "twins"), A.twins)
    assert np.array_equal(of_triangles(mesh, "lengths"), A.lengths)
    assert np.array_equal(of_triangles(mesh, "area"), A.areas)
    assert np.array_equal(of_triangles(mesh, "circumradius"), A.circumradii)


def test_the_archive_holds_the_arrays_the_points_and_a_version(tmp_path):
    N = net("cover")
    N.write(tmp_path / "net.npz")
    expected = N.arrays()._asdict()
    expected.update(format="hypnet arrays", version=1, epsilon=1.0, points=N.points_array())
    with np.load(tmp_path / "net.npz", allow_pickle=False) as archive:
        assert set(archive) == set(expected)
        assert all(np.array_equal(archive[name], expected[name]) for name in expected)


@pytest.mark.parametrize("ending", [".npz", *ENDINGS])
def test_capitals_and_gzip_give_the_same_content(ending, tmp_path):
    paths = [tmp_path / f"a.b{ending}", tmp_path / f"M{ending.upper()}.GZ"]
    for path in paths:
        net("one point").write(str(path))
    assert gzip.decompress(paths[1].read_bytes()) == paths[0].read_bytes()
    assert set(tmp_path.iterdir()) == set(paths)


@pytest.mark.parametrize("name", ["net", "off", "net.stl", "net.off.json", "takeoff"])
def test_other_endings_give_a_net_file(name, tmp_path):
    net("one point").write(tmp_path / name)
    assert json.loads((tmp_path / name).read_text())["format"] == "hypnet net"


@pytest.mark.parametrize("reader", [read_net, read_surface])
@pytest.mark.parametrize(
    ("ending", "kind"),
    [
        (".npz", "NumPy archive"),
        (".vtk", "VTK mesh"),
        (".vtu.gz", "VTK mesh"),
        (".off", "OFF mesh"),
        (".obj", "OBJ mesh"),
        (".ply", "PLY mesh"),
    ],
)
def test_a_reader_says_what_the_file_is_whatever_its_name(ending, kind, reader, tmp_path):
    net("one point").write(tmp_path / f"net{ending}")
    path = (tmp_path / f"net{ending}").rename(tmp_path / "net.json")
    with pytest.raises(FormatError, match=f"this is an? {kind} for other programs"):
        reader(path)


def test_the_command_writes_a_mesh(tmp_path):
    path = tmp_path / "mesh.vtu"
    command = [sys.executable, "-m", "hypnet_sage", "net", "bolza", "3", "-o", path]
    subprocess.run(command, capture_output=True, check=True)
    assert np.array_equal(of_triangles(meshio.read(path), "area"), net("one point").arrays().areas)


def test_a_long_text_is_the_same_in_pieces(tmp_path, monkeypatch):
    net("fine").write(tmp_path / "whole.ply")
    monkeypatch.setattr(meshes, "_ROWS_AT_ONCE", 7)
    net("fine").write(tmp_path / "pieces.ply")
    assert (tmp_path / "pieces.ply").read_bytes() == (tmp_path / "whole.ply").read_bytes()


def test_an_interrupted_write_leaves_the_old_file(tmp_path, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    path = tmp_path / "mesh.off"
    path.write_text("old")
    monkeypatch.setattr(meshes, "_rows", interrupt)
    with pytest.raises(KeyboardInterrupt):
        net("one point").write(path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")
