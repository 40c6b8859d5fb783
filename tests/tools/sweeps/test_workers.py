"""
Sweeps on other processes: local ones, a user's executor, and a Dask cluster.

The right table is the one that the same sweep writes in this process alone.
"""

import csv
import gc
import logging
import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from itertools import product
from types import ModuleType

import pytest
from distributed import Client, LocalCluster
from sage.misc.cachefunc import cached_function
from sage.misc.lazy_import import LazyImport
from sage.repl.preparse import preparse_file
from sage.rings.integer import Integer
from samples import DATA, sample

from hypnet_sage import limits, sweep
from hypnet_sage.tools.cli import main

CASES = list(product([sample("genus2_01"), sample("bolza")], ["1/2", "1/3", "1/5", "1/10", "0"]))


def measurement(accident=lambda surface, epsilon: None):
    """Return a function that no other process can import."""

    def measure(surface, epsilon):
        accident(surface, epsilon)
        net = surface.epsilon_net(epsilon)
        return {
            "points": len(net),
            "certified": net.certify(),
            "radius": net.covering_radius(),
            "discriminant": surface.base_ring().discriminant(),  # by PARI
        }

    return measure


def killing_once(victim, flag):
    def accident(surface, epsilon):
        if epsilon == "1/10" and surface.base_ring().degree() == 1 and not flag.exists():
            flag.touch()
            os.kill(victim(), signal.SIGKILL)

    return accident


def untimed(path):
    with path.open(newline="") as file:
        return [{**row, "seconds": None} for row in csv.DictReader(file)]


@pytest.fixture(scope="module")
def serial_table(tmp_path_factory):
    path = tmp_path_factory.mktemp("serial") / "table.csv"
    rows = sweep(measurement(), CASES, path, jobs=0, name="measure")
    assert [row["certified"] for row in rows] == 2 * [True, True, True, True, None]
    return untimed(path)


def test_two_processes_give_the_serial_table_though_one_is_killed(serial_table, tmp_path):
    function = measurement(killing_once(os.getpid, tmp_path / "killed"))
    sweep(function, CASES, tmp_path / "table.csv", jobs=2, name="measure")
    assert (tmp_path / "killed").exists()
    assert untimed(tmp_path / "table.csv") == serial_table


def test_dask_gives_the_serial_table_though_a_worker_dies(cluster, serial_table, tmp_path):
    before = set(cluster.run(os.getpid).values())
    function = measurement(killing_once(os.getppid, tmp_path / "killed"))
    sweep(function, CASES, tmp_path / "table.csv", executor=cluster, name="measure")
    cluster.wait_for_workers(2, timeout=60)
    assert len(before - set(cluster.run(os.getpid).values())) == 1
    assert untimed(tmp_path / "table.csv") == serial_table


def test_the_command_gives_the_serial_table_on_dask(cluster, tmp_path, monkeypatch):
    # The workers have another working directory, where this name means nothing.
    monkeypatch.chdir(DATA)
    command = ["sweep", "genus2_01.txt", "bolza", "--epsilon", "1/2", "0.1", "-o"]
    address = cluster.scheduler.address
    for name, options in [("dask", ["--scheduler", address]), ("serial", ["--jobs", "0"])]:
        with pytest.raises(SystemExit, match="0"):
            main([*command, str(tmp_path / name), *options])
    assert untimed(tmp_path / "dask") == untimed(tmp_path / "serial")


def test_a_scheduler_that_shuts_down_stops_the_sweep_and_marks_no_case_as_failed(tmp_path):
    with (
        LocalCluster(
            n_workers=0,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
        ) as empty,
        Client(empty.scheduler_address, set_as_default=False, timeout=1) as client,
    ):
        closing = threading.Timer(0.5, empty.close)
        closing.start()
        with pytest.raises(BrokenExecutor, match="shut down"):
            sweep(abs, [1, 2], tmp_path / "table.csv", executor=client)
        closing.join()
    assert untimed(tmp_path / "table.csv") == []


def test_a_case_that_crashes_gets_its_error_and_leaves_the_users_pool_working():
    def fragile(k):
        if k == 1:
            os.kill(os.getpid(), signal.SIGKILL)
        return k

    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        rows = sweep(fragile, [0, 1, threading.Lock(), 3], executor=pool)
        assert pool.submit(abs, -1).result() == 1
    assert [row["result"] for row in rows] == [0, None, None, 3]
    assert "ended its process (Killed" in rows[1]["error"]
    assert "cannot pickle" in rows[2]["error"]


SESSION = """
K.<a> = QuadraticField(2)

@cached_function
def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)

def f(n):
    return {"power": (1 + a)^n, "fibonacci": fibonacci(50*n), "limit": limits.winding}
"""


def test_a_function_from_the_sage_prompt_runs_under_the_sessions_limits():
    """(1 + sqrt(2))^2 is 3 + 2 sqrt(2), and the long number is the 100th of Fibonacci."""
    session = {
        "__name__": "__main__",
        "Integer": Integer,
        "QuadraticField": LazyImport("sage.rings.number_field.number_field", "QuadraticField"),
        "lazy_limits": LazyImport("hypnet_sage.base.limits", "limits"),
        "cached_function": cached_function,
    }
    exec(preparse_file(SESSION.replace("limits", "lazy_limits")), session)
    limits.winding = 12345
    [row] = sweep(session["f"], [2], jobs=1)
    assert (row["power"], row["limit"]) == ("2*a + 3", 12345)
    assert row["fibonacci"] == 354224848179261915075


def test_a_worker_has_one_thread_and_the_session_keeps_its_own():
    def threads(_):
        from hypnet_sage import limits

        return {"threads": limits.threads}

    limits.threads = 5
    [row] = sweep(threads, [0], jobs=1)
    assert (row["threads"], limits.threads) == (1, 5)


def test_a_function_that_workers_cannot_load_stops_the_sweep(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "only_here", module := ModuleType("only_here"))
    exec("def f(k): return k", vars(module))
    with pytest.raises(ChildProcessError, match="only_here"):
        sweep(module.f, range(50), tmp_path / "table.csv", jobs=1)
    assert untimed(tmp_path / "table.csv") == []


def test_garbage_is_collected_in_the_calling_thread_alone():
    """PARI crashes if an object of its own is freed in another thread."""
    collectors = set()

    def note(*_):
        collectors.add(threading.current_thread())

    class Littering(ThreadPoolExecutor):
        def submit(self, function, *arguments):
            return super().submit(lambda: [[] for _ in range(10**5)] and function(*arguments))

    gc.callbacks.append(note)
    try:
        with Littering(1) as threads:
            rows = sweep(abs, [-1, -2], executor=threads)
    finally:
        gc.callbacks.remove(note)
    assert len(rows) == 2
    assert collectors <= {threading.current_thread()}
    assert gc.isenabled()
