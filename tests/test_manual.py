"""
Every example in the manual and in the README runs.

The right values are the outputs that the pages show. So this keeps the pages true to the code, and
is no independent check of the mathematics.
"""

import os
import re
import shlex
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "doc").glob("*.md"))]
BLOCK = re.compile(r"^```(.*)\n((?:.*\n)*?)```$", re.MULTILINE)


def blocks(page, language):
    return [match for match in BLOCK.finditer(page.read_text()) if match[1] == language]


def as_docstring(page):
    """Return a module whose docstring has the page's sessions, on the same lines."""
    lines = ['r"""']
    for match in blocks(page, ""):
        lines += [""] * (match.string.count("\n", 0, match.start(2)) - len(lines))
        lines += match[2].splitlines()
    return "\n".join([*lines, '"""\n'])


def commands(page):
    text = "".join(match[2] for match in blocks(page, "sh")).replace("\\\n", " ")
    lines = (
        shlex.split(line.removeprefix("scripts/run "), comments=True) for line in text.splitlines()
    )
    # A cluster's address is the reader's own; the tests of sweeps start one.
    return [words[1:] for words in lines if words[:1] == ["hypnet"] and "--scheduler" not in words]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_all_python_is_in_sage_sessions(page):
    assert not blocks(page, "python")
    assert all(match[2].startswith("sage: ") for match in blocks(page, ""))


def test_the_sage_sessions_give_what_they_show(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "tests"), prepend=os.pathsep)
    for page in filter(lambda page: blocks(page, ""), PAGES):
        (tmp_path / f"page_{page.stem.replace('-', '_')}.py").write_text(as_docstring(page))
    command = [sys.executable, "-m", "sage.doctest", "--environment=doctest_environment"]
    if not find_spec("sage.all__sagemath_symbolics"):
        command = command[:3] if find_spec("sage.doctest.__main__") else ["sage", "-t"]
    command += ["--force-lib", *sorted(tmp_path.iterdir())]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout + run.stderr
    assert "All tests passed" in run.stdout


@pytest.mark.parametrize("page", list(filter(commands, PAGES)), ids=lambda page: page.name)
def test_the_commands_succeed(page, hypnet, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in ("examples", "tests"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    for words in commands(page):
        expanded = [
            x for word in words for x in (sorted(Path().glob(word)) if "*" in word else [word])
        ]
        status, _, errors = hypnet(*expanded)
        assert status == 0, (words, errors)
