"""
No pickle depends on where a class is defined, and the old places of classes can still be named.

That the pickles of each release open is tested in test_releases.py.
"""

import io
import pickle
import subprocess
import sys
from importlib import import_module

import pytest
from objects import OBJECTS
from samples import COVERS, sample

import hypnet_sage
from hypnet_sage import FormatError, FuchsianGroup, LimitError, limits
from hypnet_sage.base import old_names
from hypnet_sage.base.pickles import restore

STORED = OBJECTS | {
    "cover": COVERS["of Bolza"],
    "triangle surface": COVERS["(5, 10, 2)"],
    "group": lambda: FuchsianGroup.triangle(2, 3, 7),
    "picture": lambda: sample("bolza").plot()[0],
    "graphics": lambda: sample("bolza").dirichlet_domain(0.8).plot(),
    "quadratic field": lambda: OBJECTS["quadratic number"]().parent(),
    "limits": lambda: limits,
}


def our_names_in(data):
    names = set()

    class Recorder(pickle.Unpickler):
        def find_class(self, module, name):
            if module.startswith("hypnet_sage"):
                names.add((module, name))
            return super().find_class(module, name)

    Recorder(io.BytesIO(data)).load()
    return names


@pytest.mark.parametrize("name", STORED)
def test_a_pickle_names_one_function_of_ours(name):
    assert our_names_in(pickle.dumps(STORED[name]())) == {("hypnet_sage", "_restore")}


@pytest.mark.parametrize("name", STORED)
def test_a_later_version_is_refused(name):
    _, (kind, _, *state) = STORED[name]().__reduce__()
    with pytest.raises(FormatError, match=rf"this {kind} was stored in version 99.*upgrade"):
        restore(kind, 99, *state)


def test_a_kind_of_a_later_release_is_refused():
    with pytest.raises(FormatError, match=r"holds a cusp.*upgrade"):
        restore("cusp", 1)


def test_a_pickle_names_an_error_as_users_do():
    assert our_names_in(pickle.dumps(LimitError("why"))) == {("hypnet_sage", "LimitError")}


@pytest.mark.parametrize("name", ["point", "picture", "limits"])
def test_a_pickle_opens_before_anything_is_imported(name):
    thing = STORED[name]()
    program = "import pickle, sys; print(pickle.load(sys.stdin.buffer))"
    command = [sys.executable, "-c", program]
    run = subprocess.run(command, input=pickle.dumps(thing), capture_output=True, check=True)
    assert run.stdout.decode().strip() == str(thing)


def test_every_old_function_restores_its_kind():
    for module, functions in old_names.RESTORERS.items():
        for name, kind in functions.items():
            function = getattr(import_module(f"hypnet_sage.{module}"), name)
            with pytest.raises(FormatError, match=f"this {kind} was stored in version 99"):
                function(99)


def test_every_class_is_still_in_its_old_module():
    for module, names in old_names.CLASSES.items():
        for name in names:
            old = getattr(import_module(f"hypnet_sage.{module}"), name)
            assert old is getattr(hypnet_sage, name)


@pytest.mark.parametrize("module", ["disk.point", "net.net", "surface", "polygon.dirichlet"])
def test_an_old_module_can_be_the_first_to_load_sage(module):
    program = f"from hypnet_sage.{module} import {old_names.CLASSES[module][0]}"
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_module_that_never_existed_is_not_made_up():
    with pytest.raises(ModuleNotFoundError):
        import_module("hypnet_sage.polygon.hexagon")


@pytest.mark.parametrize("name", STORED)
def test_the_class_of_every_returned_object_is_public(name):
    classes = [getattr(hypnet_sage, public) for public in hypnet_sage.__all__]
    is_public = any(cls in classes for cls in type(STORED[name]()).__mro__)
    # A picture and a field are used through Sage's interfaces alone.
    assert is_public != (name in ("picture", "quadratic field"))
