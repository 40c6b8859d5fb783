"""
The evaluation of one case: call the function, and turn its results or its error into cells.

This runs in a process that has started Sage, which is usually a child process. A *job* is the
function, with the user's limits, pickled for those children.
"""

import pickle
import random
import re
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict
from functools import partial
from typing import Any

import numpy as np
from sage.misc.randstate import seed as sage_seed

from hypnet_sage.base.limits import Limits, limits
from hypnet_sage.tools.sweeps.cases import Case
from hypnet_sage.tools.sweeps.cells import cell_text, result_cell
from hypnet_sage.tools.sweeps.pickling import pickle_with_code
from hypnet_sage.tools.sweeps.processes import Job
from hypnet_sage.tools.sweeps.table_text import KEY, Row

_TIMED_OUT = "CaseTimedOut: timeout after {} s"
_RECORDED_TIMEOUT = re.compile(_TIMED_OUT.format(r"([0-9]+(?:\.[0-9]+)?(?:e[+-][0-9]+)?)"))


def evaluate(function: Callable[..., Any], case: Case) -> Row:
    """Call the function on a case, and return the cells of its results or error, and its time."""
    with _seeded(int(case.identity, 16)):
        start = time.perf_counter()
        try:
            result = function(*case.values) if case.positional else function(**case.arguments())
            row = _result_cells(result, case)
        except (Exception, SystemExit) as error:
            row = failure(error)
        row.setdefault("seconds", f"{time.perf_counter() - start:.6f}")
    return row


def failure(error: BaseException) -> Row:
    """Return the cell that reports an error."""
    message = " ".join(str(error).split())
    return {"error": cell_text(f"{type(error).__name__}: {message}".removesuffix(": "))}


def timed_out(timeout: float | None) -> Row:
    """Return the cells of a case that was stopped when its time was up."""
    seconds = cell_text(timeout).removesuffix(".0")
    return {"seconds": seconds, "error": _TIMED_OUT.format(seconds)}


def had_less_time(error: str, timeout: float | None) -> bool:
    """Return whether an error says that its case was stopped by a shorter timeout than this."""
    match = _RECORDED_TIMEOUT.fullmatch(error)
    return match is not None and (timeout is None or float(match[1]) < timeout)


def _result_cells(result: Any, case: Case) -> Row:
    """Return the cells of a function's results. A result that repeats an argument is left out."""
    results = result if isinstance(result, Mapping) else {"result": result}
    arguments = case.cells()
    row = {}
    for name, value in results.items():
        column = cell_text(name)
        if arguments.get(column) == cell_text(value):
            continue
        if column in arguments or column in ("", "error", KEY):
            raise ValueError(f"a result cannot have the column {column!r}; rename it")
        row[column] = result_cell(value)
    return row


@contextmanager
def _seeded(seed: int) -> Iterator[None]:
    """Make random numbers depend on the case alone, and not on what its process did before."""
    python_state = random.getstate()
    numpy_state = np.random.get_state()
    random.seed(seed)
    np.random.seed(divmod(seed, 2**32))  # NumPy takes words of 32 bits
    try:
        with sage_seed(seed):
            yield
    finally:
        random.setstate(python_state)
        np.random.set_state(numpy_state)


def make_job(function: Callable[..., Any], timeout: float | None) -> Job:
    """Return the function for other processes, with the limits that the user has changed."""
    defaults = asdict(Limits())
    changed = {name: value for name, value in asdict(limits).items() if value != defaults[name]}
    try:
        work = pickle_with_code(partial(_work, function, changed))
    except Exception as error:
        raise TypeError(
            f"the function cannot be sent to another process ({error}); "
            "jobs=0, without a timeout, runs it in this one"
        ) from error
    # A function from the prompt may use whatever part of Sage this process has loaded.
    libraries = [name for name in sys.modules if name.startswith("sage.all")]
    if timeout is not None:
        # What the first case of each child would load on demand must not count against its time.
        libraries += [
            "hypnet_sage.arithmetic.constants.symbolic",
            "hypnet_sage.surface.reading",
            "hypnet_sage.surface.catalog",
        ]
    return Job.new(["hypnet_sage.arithmetic", *libraries], work, timeout)


def _work(function: Callable[..., Any], changed_limits: dict[str, Any], pickled_case: bytes) -> Row:
    """Unpickle a case and evaluate it under the user's limits. A child calls this for each case."""
    for name, value in changed_limits.items():
        setattr(limits, name, value)
    limits.threads = 1  # The other cores have cases of their own.
    try:
        case = pickle.loads(pickled_case)
    except Exception as error:
        return failure(error)
    return evaluate(function, case)
