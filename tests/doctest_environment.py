"""
The names that the ``sage:`` examples begin with, which are those of Sage's prompt and no others.

Sage's runner imports this module once, and then forks for each file. What is imported here is
therefore not imported again by each of hundreds of processes.
"""

from sage.all__sagemath_symbolics import *  # noqa: F403


def _import_what_most_examples_need():
    from importlib import import_module

    for module in (
        "hypnet_sage.surfaces",
        "hypnet_sage.io.plot.primitive",
        "matplotlib.backends.backend_agg",
        "matplotlib.pyplot",
        "scipy.sparse.linalg",
    ):
        import_module(module)


_import_what_most_examples_need()
