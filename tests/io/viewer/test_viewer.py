"""A viewer as a Python object: its files, its display, and the options that it refuses."""

import gzip

import pytest
from IPython.core.formatters import DisplayFormatter
from objects import net
from sage.repl.rich_output import get_display_manager
from sage.repl.rich_output.backend_base import BackendSimple
from sage.repl.rich_output.output_catalog import OutputHtml, OutputPlainText
from samples import sample

from hypnet_sage import FuchsianGroup, LimitError, PrecisionError, limits


def test_a_net_writes_the_page_of_its_viewer(tmp_path):
    net().write(tmp_path / "net.HTML")
    net().view().write(tmp_path / "view.html")
    page = (tmp_path / "net.HTML").read_bytes()
    assert page.startswith(b"<!DOCTYPE html>")
    assert page == (tmp_path / "view.html").read_bytes()
    net().write(tmp_path / "net.html.gz")
    assert page == gzip.decompress((tmp_path / "net.html.gz").read_bytes())


def test_a_viewer_is_not_written_under_the_name_of_an_image(tmp_path):
    with pytest.raises(ValueError, match=r"end the name in \.html"):
        net().view().write(tmp_path / "net.png")
    assert list(tmp_path.iterdir()) == []


def test_ipython_shows_a_frame_with_the_page_and_a_short_text():
    formats, _ = DisplayFormatter().format(net().view())
    assert formats["text/html"].startswith("<iframe")
    assert len(formats["text/plain"]) < 200


def test_sage_shows_the_frame_in_a_notebook_that_typesets_its_output():
    class Notebook(BackendSimple):
        def supported_output(self):
            return {OutputPlainText, OutputHtml}

        def displayhook(self, plain_text, rich_output):
            return rich_output

    manager = get_display_manager()
    previous = manager.switch_backend(Notebook())
    try:
        manager.preferences.text = "latex"
        assert manager.displayhook(net().view()).html.get_str().startswith("<iframe")
    finally:
        manager.switch_backend(previous)


def test_a_page_that_would_be_too_large_is_refused_and_leaves_the_old_file(tmp_path):
    path = tmp_path / "net.html"
    fine = sample("bolza").epsilon_net("1/20")
    fine.write(path)
    size = path.stat().st_size
    limits.page = size * 3 // 4
    with pytest.raises(LimitError, match=r"limits\.page"):
        fine.write(path)
    assert path.stat().st_size == size
    limits.page = size
    fine.write(path)


def other():
    return sample("genus2_01")


def triangle_group():
    return FuchsianGroup.triangle(2, 4, 5)


REFUSED = {
    "an option of plot": (lambda S: S.view(model="klein"), TypeError, "no option 'model'"),
    "a centre": (lambda S: S.view(center=2), ValueError, "bad center.*not in the open unit disk"),
    "a point": (lambda S: S.view(points=[0, 1]), ValueError, "point 1, at .* not in the open"),
    "a radius": (lambda S: S.view(radius=1e-3), ValueError, "at least 0.01"),
    "cells": (lambda S: S.view(voronoi=True), ValueError, "needs a net"),
    "vertices": (lambda S: S.view(labels="vertices"), ValueError, "no net"),
    "few labels": (lambda S: S.view(labels={"sides": ["a"]}), ValueError, "each of the 8 sides"),
    "no net": (lambda S: S.view(net=0.1), TypeError, "epsilon_net"),
    "no function": (lambda S: S.view(function=abs), TypeError, "laplace_eigenfunctions"),
    "a word": (lambda S: S.view(geodesics="ab"), TypeError, "geodesic 0: expected a closed"),
    "another's net": (lambda S: other().view(net=net()), ValueError, "another surface"),
    "another's function": (
        lambda S: other().view(function=S.laplace_eigenfunctions(1)[0]),
        ValueError,
        "another surface",
    ),
    "another's geodesic": (
        lambda S: S.view(geodesics=[S.geodesic([1]), other().geodesic([1])]),
        ValueError,
        "geodesic 1: .* another surface",
    ),
    "another's path": (
        lambda S: S.view(geodesics=other().shortest_path(0, 0.5)),
        ValueError,
        "another surface",
    ),
    "another's isometry": (
        lambda S: S.view(geodesics=other().generators()),
        ValueError,
        "geodesic 0: .* not in the group",
    ),
    "a rotation": (
        lambda S: triangle_group().view(geodesics=triangle_group().generators()),
        ValueError,
        "needs a translation",
    ),
    "a path that does not project": (
        lambda S: triangle_group().view(geodesics=other().shortest_path(-0.9, 0.9)),
        ValueError,
        "does not cover",
    ),
    "a centre that is no point": (lambda S: S.view(center="x"), ValueError, "center: cannot read"),
    "no radius": (lambda S: S.view(radius=0), ValueError, "bad radius: .* positive"),
    "a net on an orbifold": (lambda S: triangle_group().view(net=net()), ValueError, "cone points"),
    "a long geodesic": (
        lambda S: S.view(geodesics=S.generators()[0] ** 2000),
        LimitError,
        r"limits\.crossings",
    ),
    "long edges": (
        lambda S: sample("thin_1e-12").epsilon_net(100).view(),
        PrecisionError,
        "smaller epsilon",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_bad_option_is_refused_for_its_cause(name):
    call, error, cause = REFUSED[name]
    with pytest.raises(error, match=cause):
        call(sample("bolza"))
