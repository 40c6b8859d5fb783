"""What a proof rests on: the code that verifies a file, and the points that a net returns."""

import ast
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from samples import DATA, sample

from hypnet_sage import Length, read_net
from hypnet_sage.kernel.charts import Charts
from hypnet_sage.words.group import Group

ROOT = Path(__file__).parents[2]

VERIFY = """
import atexit, json, sys
from hypnet_sage.cli import main
ours = lambda: [m.__file__ for name, m in sys.modules.items() if name.startswith("hypnet_sage")]
atexit.register(lambda: print(json.dumps(ours())))
main(["verify", sys.argv[1]])
"""


def loaded_to_verify(path):
    command = [sys.executable, "-c", VERIFY, path]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    return list(map(Path, json.loads(run.stdout.splitlines()[-1])))


def lines_of_code(path):
    """The lines that are not blank, comments or docstrings."""
    text = path.read_text()
    documentation = {
        line
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        for line in range(node.lineno, node.end_lineno + 1)
    }
    lines = (line.strip() for k, line in enumerate(text.splitlines(), 1) if k not in documentation)
    return sum(1 for line in lines if line and not line.startswith("#"))


def stated(pattern):
    found = re.search(pattern, " ".join((ROOT / "doc" / "proof.md").read_text().split()))
    return tuple(map(int, found.groups()))


def size(modules):
    assert all(path.suffix == ".py" for path in modules)
    return len(modules), sum(map(lines_of_code, modules))


def test_the_verifier_is_as_large_as_the_manual_says(tmp_path):
    modules = loaded_to_verify(next((DATA / "nets").glob("version_1_bolza.*")))
    assert size(modules) == stated(
        r"loads (\d+) of the package's modules, with (\d+) lines of code"
    )

    sample("bolza").epsilon_net("arccosh(1 + sqrt(2))").write(tmp_path / "net")
    more = set(loaded_to_verify(tmp_path / "net")) - set(modules)
    assert size(more) == stated(r"up to (\d+) more modules, with (\d+) lines")


@pytest.fixture
def tight_net(tmp_path):
    """The file of a net that has an edge of length exactly arccosh(1 + sqrt(2))."""
    surface = sample("bolza")
    points = [0, surface.polygon().vertices()[0]]
    points += [f"sqrt(sqrt(2) - 1) * exp(I*pi*{k}/4)" for k in range(4)]
    surface.certify_net(points, 1)._candidate.write(tmp_path / "net")
    return tmp_path / "net"


def in_field_of_root_8(constant):
    field = {"polynomial": ["-8", "0", "1"], "interval": ["2", "3"]}
    return {"kind": "cosh", "field": field, "value": [str(constant), "1/2"]}


@pytest.mark.parametrize("nudge", [-1, 0, 1])
@pytest.mark.parametrize(
    "epsilon",
    [
        lambda t: {"kind": "expression", "value": f"arccosh(1 + sqrt(2) + {t})"},
        lambda t: {"kind": "expression", "value": f"log(1 + sqrt(2) + sqrt(2 + sqrt(8)) + {t})"},
        lambda t: in_field_of_root_8(1 + t),
    ],
    ids=["arccosh", "log", "another field"],
)
def test_the_verifier_settles_a_tie_with_epsilon(epsilon, nudge, tight_net, hypnet):
    document = json.loads(tight_net.read_text())
    tight_net.write_text(json.dumps(document | {"epsilon": epsilon(nudge * QQ(10) ** -300)}))
    status, output, _ = hypnet("verify", tight_net)
    assert (status, "closer than epsilon" in output) == (int(nudge > 0), nudge > 0)
    assert nudge or read_net(tight_net).epsilon() == Length.from_cosh(1 + AA(2).sqrt())


@pytest.mark.parametrize("name", ["bolza", "not_convex", "thin_1e-12", "twisted_power"])
def test_the_points_of_a_net_are_computed_without_the_kernels_geometry(name, monkeypatch):
    expected = [sample(name).epsilon_net(1)._lifts.point(k) for k in range(5)]
    net = sample(name).epsilon_net(1)
    assert net._lifts.layout
    monkeypatch.setattr(Charts, "exact", None)
    monkeypatch.setattr(Group, "matrix", None)
    assert net.points()[:5] == expected


def test_a_wrong_choice_of_lifts_gives_the_same_points_of_the_surface():
    surface = sample("genus2_01")
    right, wrong = surface.epsilon_net(1), surface.epsilon_net(1)
    wrong._lifts.layout.elements[:] = [k % 9 - 4 for k in range(len(wrong))]
    assert wrong.points() != right.points()
    assert all(
        surface.distance(*pair) == 0 for pair in zip(right.points(), wrong.points(), strict=True)
    )


def test_no_point_is_returned_with_a_lift_that_is_not_in_the_group():
    net = sample("genus2_01").epsilon_net(1)
    net._lifts.layout.elements[3] = 10**6
    with pytest.raises(RuntimeError, match="not proved to lift"):
        net.points()[0]


def test_a_file_with_sheets_needs_two_more_small_modules():
    plain, covered = (
        set(loaded_to_verify(next((DATA / "nets").glob(name))))
        for name in ("version_1_bolza.*", "version_2_cover.*")
    )
    modules, lines = size(covered - plain)
    assert (modules, round(lines, -2)) == (2, 100)
