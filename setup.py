"""Compiles the kernel. Everything else about the package is in pyproject.toml."""

import os

from Cython.Build import cythonize
from setuptools import Extension, setup

# The filters' error bounds assume that each operation on doubles is rounded on its own.
FLAGS = ["-g0", "-ffp-contract=off", "-fno-fast-math", "-fno-math-errno"]
FLAGS.append("-fno-trapping-math")  # This changes no value, and lets more loops use vectors.
FLAGS.append("-Wno-unused-function")  # Cython writes converters for structs that we never convert
if not any(flag.startswith("-O") for flag in os.environ.get("CFLAGS", "").split()):
    FLAGS.append("-O3")

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "cdivision": True,
    "initializedcheck": False,
    "auto_pickle": False,
}

# Cython's own support code, above all for memoryviews, takes longer to compile than any module of
# ours. It goes into this one module, and not into each.
SHARED = "hypnet_sage.mesh.kernel._cython"
JOBS = min(os.cpu_count() or 1, 8)

setup(
    ext_modules=cythonize(
        [
            # It is the longest job, so it starts first.
            Extension(SHARED, [], extra_compile_args=FLAGS),
            Extension("*", ["hypnet_sage/**/*.pyx"], extra_compile_args=FLAGS),
        ],
        build_dir="build/cython",
        compiler_directives=DIRECTIVES,
        shared_utility_qualified_name=SHARED,
        nthreads=JOBS,
    ),
    options={"build_ext": {"parallel": JOBS}},
)
