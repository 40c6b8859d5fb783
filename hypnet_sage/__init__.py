r"""
Proved epsilon-nets of closed hyperbolic surfaces.

An epsilon-net is a set of points of a surface such that any two of them are at least epsilon apart,
and every point of the surface is within epsilon of one of them. Take a surface from the catalog
``surfaces``, from ``read_surface`` or from a constructor of ``HyperbolicSurface``; its methods
compute nets, triangulations and measurements. ``doc/architecture.md`` describes the packages, and
``surface.py`` is the module to read first.

The names in ``__all__`` are the public interface. Each is imported when it is first used, so that
``hypnet --help`` does not wait for Sage. ``__init__.pyi`` lists them for type checkers.

REFERENCES: [DLT2024]_ and [DLPT2024]_ for nets; [DDKT2022]_ for triangulations and their flips;
[Sage]_ for exact numbers.

EXAMPLES::

    sage: from hypnet_sage import surfaces
    sage: N = surfaces.bolza().epsilon_net(1/10)
    sage: bool(N.certify())
    True
"""

from importlib import import_module
from typing import Any

__version__ = "0.2.0"

_MODULES = {
    **dict.fromkeys(["FormatError", "LimitError", "PolygonError", "PrecisionError"], "errors"),
    **dict.fromkeys(["Triangulation", "read_triangulation"], "triangulation.triangulation"),
    **dict.fromkeys(["read_net", "read_surface"], "reading"),
    "Certificate": "net.certificate",
    "EpsilonNet": "net.net",
    "FuchsianGroup": "fuchsian.group",
    "HyperbolicSurface": "surface",
    "Length": "arithmetic.length",
    "from_hyperbolic_plane": "disk.from_plane",
    "limits": "resources",
    "sweep": "sweeps.driver",
}

__all__ = [*_MODULES, "surfaces"]  # noqa: PLE0604


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'hypnet_sage' has no attribute {name!r}")
    import_module("hypnet_sage.arithmetic")  # This starts Sage.
    if name == "surfaces":
        return import_module("hypnet_sage.surfaces")
    return getattr(import_module(f"hypnet_sage.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
