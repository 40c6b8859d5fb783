"""The function ``sweep``: find the cases that a table lacks, run them, and record each."""

import math
import operator
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from typing import Any

from hypnet_sage.base.errors import abridged
from hypnet_sage.base.limits import cores
from hypnet_sage.base.progress import progress_bar
from hypnet_sage.io.formats.files import FilePath
from hypnet_sage.tools.sweeps.cases import Case, computation_name, read_cases
from hypnet_sage.tools.sweeps.cells import cell_text, cell_value
from hypnet_sage.tools.sweeps.job import had_less_time
from hypnet_sage.tools.sweeps.running import outcomes
from hypnet_sage.tools.sweeps.table import Table
from hypnet_sage.tools.sweeps.table_text import KEY, Row


def sweep(
    function: Callable[..., Any],
    cases: Iterable[Any],
    output: FilePath | None = None,
    *,
    jobs: int | None = None,
    executor: Any = None,
    columns: Sequence[str] = (),
    name: str | None = None,
    retry: bool = False,
    progress: bool = False,
    timeout: Any = None,
) -> list[dict[str, Any]]:
    r"""
    Apply a function to many cases, in parallel, and return a row for each, in their order.

    INPUT:

    - ``function`` -- a function that returns a dict from column names to results, or one value
      for the column ``result``; it may be defined at the prompt

    - ``cases`` -- an iterable; each case is a tuple of arguments, a dict of keyword arguments,
      or a single argument

    - ``output`` -- (default: ``None``) the path of a CSV file that gets each row as it finishes;
      cases that it already has are not run again

    - ``jobs`` -- (default: one for each core) the number of local processes; 0 runs the cases
      in this process, unless there is a ``timeout``, which needs one other

    - ``executor`` -- (default: ``None``) a ``concurrent.futures.Executor`` or a Dask ``Client``,
      to use in place of local processes

    - ``columns`` -- (default: none) the names of results that get a column even if no case
      gives them

    - ``name`` -- (default: the function's name and a digest of its code) the name under which
      ``output`` records the computation; a table is resumed only under the same name

    - ``retry`` -- (default: ``False``) whether to run again the cases whose rows in ``output``
      have an error

    - ``progress`` -- (default: ``False``) whether to show a progress bar

    - ``timeout`` -- (default: ``None``) the seconds, by the clock, after which a case is stopped;
      a case that timed out in ``output`` runs again if this is longer than it was, or ``None``

    OUTPUT: a list of dicts, each with a case's arguments, its results, ``seconds`` and ``error``

    If a case raises an exception, crashes or times out, its ``error`` says so, and the other cases
    go on. Results that are truth values, integers, rationals, floats or strings are kept as they
    are. A certificate becomes its truth value, a ``Length`` becomes a float, and any other result
    becomes the text that it prints as.

    EXAMPLES::

        sage: from hypnet_sage import surfaces, sweep
        sage: def proved_net(epsilon):
        ....:     N = surfaces.bolza().epsilon_net(epsilon)
        ....:     return {"points": len(N), "certified": N.certify()}
        sage: rows = sweep(proved_net, [1, arccosh(3 + 2*sqrt(2)), 0], jobs=1)
        sage: [(row["epsilon"], row["points"], row["certified"]) for row in rows]
        [(1, 6, True), (arccosh(2*sqrt(2) + 3), 1, True), (0, None, None)]
        sage: rows[2]["error"]
        "ValueError: bad epsilon: a length must be positive, and '0' is not"

    A case that takes too long is stopped::

        sage: from time import sleep
        sage: sweep(lambda t: sleep(float(t)), [3600], timeout=1/2)[0]["error"]
        'CaseTimedOut: timeout after 0.5 s'
    """
    if not callable(function):
        raise TypeError(f"expected a function to apply, not {type(function).__name__}")
    if isinstance(columns, str):
        raise TypeError("columns is a list of names, not one string")
    processes = _local_processes(executor, jobs)
    seconds = _seconds(timeout)
    computation = cell_text(name or computation_name(function))
    wanted = {_key(computation, case): case for case in read_cases(function, cases)}
    arguments = dict.fromkeys(column for case in wanted.values() for column in case.names)
    first_columns = [cell_text(column) for column in (*arguments, *columns)]

    with closing(Table(output, computation, first_columns)) as table:
        kept = [
            key
            for key, row in table.rows.items()
            if key not in wanted or not _runs_again(row, retry, seconds)
        ]
        table.arrange(kept)
        missing = [case for key, case in wanted.items() if key not in table.rows]
        with (
            progress_bar(progress, "sweeping", len(missing), "cases") as report,
            closing(outcomes(function, missing, executor, processes, seconds)) as finishing,
        ):
            for done, (case, cells) in enumerate(finishing, start=1):
                table.add({**case.cells(), **cells, KEY: _key(computation, case)})
                report(done)

        # Rows arrive as they finish, and end up in the order of the cases.
        of_other_cases = [key for key in table.rows if key not in wanted]
        table.arrange([*of_other_cases, *wanted])
    return [_row(table, key, case) for key, case in wanted.items()]


def _key(computation: str, case: Case) -> str:
    """Return the cell in the column ``KEY`` by which a case's row is found."""
    return f"{computation}:{case.identity}"


def _runs_again(row: Row, retry: bool, timeout: float | None) -> bool:
    """Return whether a row of an earlier run is to be computed again."""
    error = row["error"].strip()
    if not error:
        return False
    return retry or had_less_time(error, timeout)


def _local_processes(executor: Any, jobs: int | None) -> int:
    """Return the number of local processes, having checked the executor if there is one."""
    if executor is None:
        count = cores() if jobs is None else operator.index(jobs)
        if count < 0:
            raise ValueError(f"jobs is a number of processes, and cannot be {count}")
        return count
    if jobs is not None:
        raise ValueError("give jobs or an executor, not both: an executor has its own workers")
    if not hasattr(executor, "submit"):
        raise TypeError(f"expected an Executor or a Dask Client, not {type(executor).__name__}")
    return 0


def _seconds(timeout: Any) -> float | None:
    """Return a timeout as a positive float, or ``None`` if there is no limit."""
    if timeout is None:
        return None
    if isinstance(timeout, bool) or not hasattr(timeout, "__float__"):
        raise TypeError(f"timeout is a number of seconds, not {type(timeout).__name__}")
    if not timeout > 0:
        raise ValueError(f"timeout must be positive, or None for no limit, not {abridged(timeout)}")
    seconds = math.inf if timeout > sys.float_info.max else float(timeout)
    return seconds if seconds < math.inf else None


def _row(table: Table, key: str, case: Case) -> dict[str, Any]:
    """Return a row as values: the arguments themselves, and results as their cells hold them."""
    cells = table.rows[key]
    row = {
        column.removeprefix("'"): cell_value(cells.get(column, ""))
        for column in table.columns
        if column != KEY
    }
    return row | case.arguments()
