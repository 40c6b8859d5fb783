"""
What a release stored still opens, and what it offered is still there.

Each folder of data/releases was written by scripts/record-release, and is never changed.

The right values are what that release itself computed and recorded there.
"""

import gzip
import json
import math
import pickle
import runpy
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest
from sage.misc.persist import load
from sage.plot.graphics import Graphics

import hypnet_sage

TESTS = Path(__file__).parent
RELEASES = sorted(path for path in (TESTS / "data" / "releases").iterdir() if path.is_dir())
RECORDER = runpy.run_path(str(TESTS.parent / "scripts" / "record-release"))

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


@cache
def recorded(release, what):
    return json.loads((release / f"{what}.json").read_text())


def each_stored(section, wanted=lambda entry: True):
    cases = [
        pytest.param(release / name, entry, id=f"{release.name}/{name}")
        for release in RELEASES
        for name, entry in recorded(release, "stored")[section].items()
        if wanted(entry)
    ]
    return pytest.mark.parametrize(("path", "entry"), cases)


def unpickled(path):
    if path.suffix == ".sobj":
        return load(str(path))
    return pickle.loads(gzip.decompress(path.read_bytes()))


def differences(old, new, where=""):
    """Yield where ``new`` does not hold ``old``. A dict may have gained keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old:
            if key in new:
                yield from differences(old[key], new[key], f"{where}/{key}")
            else:
                yield f"{where}/{key} is gone"
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for k, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, f"{where}/{k}")
    elif isinstance(old, float) and isinstance(new, float):
        if not math.isclose(old, new, rel_tol=1e-12, abs_tol=1e-15):
            yield f"{where} was {old}, and is {new}"
    elif old != new:
        yield f"{where} was {old!r}, and is {new!r}"


def check_whole(thing, expected):
    if isinstance(thing, list) and type(thing[0]).__name__ == "Point":
        # Long coordinates print as decimals. They are compared under "value".
        expected = {key: fact for key, fact in expected.items() if key != "repr"}
    assert list(differences(expected, RECORDER["description"](thing))) == []
    assert type(pickle.loads(pickle.dumps(thing))).__name__ == type(thing).__name__
    if expected["type"] == "EpsilonNet":
        assert thing.certify()
    if expected["type"] == "HyperbolicSurface":
        assert thing.epsilon_net(1).certify()


@each_stored("pickles")
def test_a_pickle_opens_whole(path, entry):
    check_whole(unpickled(path), entry)


@each_stored("files")
def test_a_file_opens_whole(path, entry):
    check_whole(getattr(hypnet_sage, entry["reader"])(path), entry["holds"])


@each_stored("files", lambda entry: entry["reader"] == "read_net")
def test_the_command_verifies_a_net_file(path, entry, hypnet):
    status, output, _ = hypnet("verify", path, "--json")
    assert status == 0
    assert json.loads(output)["points"] == len(entry["holds"]["value"]["points"])


@each_stored("pickles", lambda entry: entry["type"] == "Graphics")
def test_a_stored_plot_is_drawn(path, entry):
    (axes,) = unpickled(path).matplotlib().axes
    assert axes.collections or axes.patches


@each_release
def test_a_pickle_opens_before_anything_is_imported(release):
    program = "import pickle, sys; assert pickle.load(sys.stdin.buffer).certify()"
    stored = gzip.decompress((release / "pickles" / "net.pickle.gz").read_bytes())
    subprocess.run([sys.executable, "-c", program], input=stored, check=True)


@each_release
def test_sweeps_resume_with_nothing_recomputed(release, hypnet, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(release, tmp_path / "copy"))
    computed = []
    monkeypatch.setattr(
        hypnet_sage.HyperbolicSurface, "epsilon_net", lambda *case, **_: computed.append(case)
    )
    status, _, _ = hypnet(*recorded(release, "stored")["sweep_command"])
    runpy.run_path("program.py")
    assert (status, computed) == (0, [])
    for table in release.glob("*.csv"):
        assert Path(table.name).read_text() == table.read_text()


@cache
def today():
    # New objects, since an old pickle could open as a class that is kept only for that.
    # A picture was of Sage's own class, and is now of one that is derived from it.
    return RECORDER["interface"]([*RECORDER["examples"]().values(), Graphics()])


def broken_calls(old, new):
    """Yield the ways in which a call that fits the ``old`` parameters may not fit the ``new``."""
    now = {p["name"]: (k, p) for k, p in enumerate(new)}
    for position, before in enumerate(old):
        name, kind = before["name"], before["kind"]
        if kind.startswith("VAR_"):
            if kind not in (p["kind"] for p in new):
                yield f"*{name} is gone"
        elif name not in now:
            yield f"{name} is gone"
        else:
            place, after = now[name]
            if after["kind"] not in (kind, "POSITIONAL_OR_KEYWORD"):
                yield f"{name} has become {after['kind']}"
            if kind != "KEYWORD_ONLY" and place != position:
                yield f"{name} has moved"
            if "default" in before and after.get("default") != before["default"]:
                yield f"{name} no longer defaults to {before['default']}"
    for name in now.keys() - {p["name"] for p in old}:
        if "default" not in now[name][1] and not now[name][1]["kind"].startswith("VAR_"):
            yield f"{name} is new and has no default"


def broken_members(old, new):
    for name, parameters in old.items():
        if name not in new:
            yield f"{name} is gone"
        elif parameters is not None:
            yield from (f"{name}: {fault}" for fault in broken_calls(parameters, new[name] or []))


@each_release
def test_the_version_is_later_than_that_of_a_release(release):
    def numbers(version):
        return [int(part) for part in version.split(".")]

    # The first release, which did not record its version, was 0.1.0.
    released = recorded(release, "interface").get("version", "0.1.0")
    assert numbers(hypnet_sage.__version__) > numbers(released)


@each_release
@pytest.mark.parametrize("section", ["names", "limits"])
def test_no_public_name_is_gone(release, section):
    assert set(recorded(release, "interface")[section]) - set(today()[section]) == set()


@each_release
@pytest.mark.parametrize("section", ["bases", "statistics"])
def test_no_base_class_or_statistic_is_gone(release, section):
    old, new = recorded(release, "interface")[section], today()[section]
    assert [(key, name) for key in old for name in old[key] if name not in new.get(key, [])] == []


@each_release
def test_functions_accept_the_calls_that_they_did(release):
    old = recorded(release, "interface")["functions"]
    assert list(broken_members(old, today()["functions"])) == []


@each_release
def test_methods_accept_the_calls_that_they_did(release):
    old, new = recorded(release, "interface")["types"], today()["types"]
    faults = [f"{cls}.{f}" for cls in old for f in broken_members(old[cls], new.get(cls, {}))]
    assert faults == []


@each_release
def test_commands_accept_the_arguments_and_flags_that_they_did(release):
    for name, old in recorded(release, "interface")["commands"].items():
        new, count = today()["commands"][name], len(old["arguments"])
        kept = {"arguments": new["arguments"][:count], "flags": new["flags"]}
        assert list(differences(old, kept, name)) == []
        added = [facts for flag, facts in new["flags"].items() if flag not in old["flags"]]
        assert not any(facts["required"] for facts in added + new["arguments"][count:]), name
