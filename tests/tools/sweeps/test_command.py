"""
The command ``hypnet sweep``: its table, its exit status, and how it resumes.

The right behaviour is that of ``doc/sweeps.md``, and a net's size is compared with the library's.
"""

import csv
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress

import dask
import psutil
import pytest
from samples import DATA, sample

from hypnet_sage.tools.cli import main

OCTAGON = DATA / "genus2_01.txt"


@pytest.fixture
def hypnet_sweep(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, workers=("--jobs", 0)):
        with pytest.raises(SystemExit) as exit_:
            main([str(word) for word in ["sweep", "-o", "table.csv", *workers, *arguments]])
        return exit_.value.code, *capsys.readouterr()

    return run


def table():
    with open("table.csv", newline="") as file:  # noqa: PTH123
        return list(csv.DictReader(file))


def test_frontal_nets_get_rows_of_their_own(hypnet_sweep):
    for options in ([], ["--algorithm", "frontal"], ["--algorithm", "compiled"]):
        assert hypnet_sweep("bolza", "--epsilon", "1/5", *options)[0] == 0
    sizes = {row["algorithm"]: int(row["points"]) for row in table()}
    assert len(table()) == 2
    assert sizes[""] == len(sample("bolza").epsilon_net("1/5"))
    assert sizes["frontal"] == len(sample("bolza").epsilon_net("1/5", algorithm="frontal"))


def test_there_is_a_proved_row_for_each_surface_and_epsilon(hypnet_sweep):
    status, output, errors = hypnet_sweep(OCTAGON, "bolza", "--epsilon", "1/2", "0.2", "1/2")
    assert (status, output, errors) == (0, "table.csv: 4 of 4 nets proved\n", "")
    assert [(row["surface"], row["epsilon"], row["points"]) for row in table()] == [
        (str(source), epsilon, str(len(sample(name).epsilon_net(epsilon))))
        for source, name in [(OCTAGON, "genus2_01"), ("bolza", "bolza")]
        for epsilon in ["1/2", "0.2"]
    ]
    assert {(row["certified"], row["error"]) for row in table()} == {("True", "")}
    assert all(float(row["seconds"]) > 0 for row in table())


def test_failed_cases_get_rows_and_status_1_until_they_are_retried(hypnet_sweep):
    shutil.copy(DATA / "bad" / "sides_differ.txt", "mine.txt")
    arguments = "mine.txt", "absent.txt", "bolza", "--epsilon", 1
    for _ in range(2):
        status, output, errors = hypnet_sweep(*arguments)
        assert (status, output) == (1, "table.csv: 1 of 3 nets proved\n")
        assert "PolygonError: mine.txt: sides" in errors
        assert "absent.txt: no such file" in table()[1]["error"]
        shutil.copy(OCTAGON, "mine.txt")
    shutil.copy(OCTAGON, "absent.txt")
    assert hypnet_sweep(*arguments, "--retry")[0] == 0
    assert [row["certified"] for row in table()] == 3 * ["True"]


def test_the_columns_are_there_when_every_case_fails(hypnet_sweep):
    assert hypnet_sweep("bolza", "--epsilon", "0.01", "--max-memory", "0.001")[0] == 1
    [row] = table()
    assert (row["points"], row["certified"], row["error"][:10]) == ("", "", "LimitError")


def test_a_file_name_that_looks_like_a_formula_stays_text(hypnet_sweep):
    names = ["=1+1.txt", "@A1.txt", "-2+3.txt"]
    for name in names:
        shutil.copy(OCTAGON, name)
    for _ in range(2):
        assert hypnet_sweep("--epsilon", 1, "--", *names)[0] == 0
        assert [row["surface"] for row in table()] == [f"'{name}" for name in names]


def test_the_rows_of_a_file_that_has_changed_are_not_reused(hypnet_sweep):
    shutil.copy(OCTAGON, "mine.txt")
    hypnet_sweep("mine.txt", "--epsilon", 1)
    rows = table()
    shutil.copy(DATA / "genus3.txt", "mine.txt")
    status, _, errors = hypnet_sweep("mine.txt", "--epsilon", 1)
    assert (status, table()) == (2, rows)
    assert "mine.txt has changed" in errors


def test_there_is_a_progress_bar(hypnet_sweep):
    assert "sweeping: 100%" in hypnet_sweep("bolza", "--epsilon", 1, 2, "--progress")[2]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["bolza"], "--epsilon"),
        (["--epsilon", 1], "SURFACE"),
        (["bolza", "--epsilon", 1, -1], "must be positive"),
        (["bolza", "--epsilon", 1, "--jobs", -1], "--jobs"),
        (["bolza", "--epsilon", 1, "--scheduler", "inproc://unused"], "cannot go with"),
        (["bolza", "--epsilon", 1, "-o", "."], "not a regular file"),
        (["bolza", "--epsilon", 1, "-o", "absent/table.csv"], "No such file"),
        (["mine.txt", "--epsilon", 1, "-o", "mine.txt"], "not a sweep's table"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(hypnet_sweep, tmp_path, arguments, cause):
    shutil.copy(OCTAGON, "mine.txt")
    status, output, errors = hypnet_sweep(*arguments)
    assert (status, output, len(errors.splitlines())) == (2, "", 1)
    assert cause in errors
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [OCTAGON.read_bytes()]


def test_a_scheduler_that_does_not_answer_gets_one_line(hypnet_sweep):
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        deaf.bind(("127.0.0.1", 0))
        workers = "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        status, _, errors = hypnet_sweep("bolza", "--epsilon", 1, workers=workers)
    assert (status, len(errors.splitlines())) == (2, 1)
    assert "no Dask scheduler answers" in errors


def ends(process):
    """
    Return whether a process ends within two seconds.

    A process closes its files a moment before it dies, so this waits. An orphan may never be
    reaped, so a zombie counts as ended.
    """
    with suppress(psutil.TimeoutExpired):
        process.wait(timeout=2)
    return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE


@pytest.mark.parametrize(("signal_number", "status"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_a_stopped_sweep_leaves_no_process_and_resumes(
    hypnet_sweep, tmp_path, signal_number, status
):
    quick = ["1", "1/2", "1/3"]
    command = [sys.executable, "-m", "hypnet_sage", "sweep", "bolza", "-o", "table.csv", "-j1"]
    with subprocess.Popen(
        [*command, "--epsilon", *quick, "1/1000"],
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
    ) as process:
        try:
            while not (tmp_path / "table.csv").exists() or len(table()) < len(quick):
                assert process.poll() is None
                time.sleep(0.02)
            [child] = psutil.Process(process.pid).children()
            rival = hypnet_sweep("bolza", "--epsilon", 2)
        finally:
            os.killpg(process.pid, signal_number)
        errors = process.communicate(timeout=5)[1]
    assert (process.returncode, b"Traceback" in errors) == (status, False)
    assert ends(child)
    assert rival == (2, "", "hypnet: table.csv: another sweep is writing this table\n")

    finished = table()
    assert hypnet_sweep("bolza", "--epsilon", *quick, "1/4")[0] == 0
    assert (table()[:3], [row["epsilon"] for row in table()]) == (finished, [*quick, "1/4"])
