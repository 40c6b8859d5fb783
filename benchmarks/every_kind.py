"""
Every public method, on one large surface of every kind. Run it on an idle machine:

    scripts/run python benchmarks/every_kind.py [--limit B] [--kind WORD] [--row WORD]

The rows are those of ``tests/every_kind.py``. Each cell runs once, in a process of its own, on a
surface that has just been built, and is stopped at the limit. It shows the time of its call, and
the error if it refuses. An answer is then checked, under the same limit. Times are in units of B,
the time of SciPy's Delaunay triangulation of 100,000 points.

A cell is a fault if it is stopped, crashes, gives a wrong answer, or refuses late.
"""

import argparse
import multiprocessing
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

from timing import DATA, Targets, baseline, best_of_three

from hypnet_sage import HyperbolicSurface, read_surface, surfaces

# The folder of the tests comes first, because its module has the name of this script.
sys.path.insert(0, str(DATA.parent))
table = import_module("every_kind")

LATEST_REFUSAL = 3  # in B, which is about 2 seconds

# The package refuses with these and their subclasses, and with the last if GAP is missing.
REFUSALS = (ValueError, TypeError, ImportError)


def sample(name: str) -> Any:
    return read_surface(DATA / f"{name}.txt")


def ring(pants: int) -> Any:
    """Return a surface whose pants form a ring, in which opposite ones are joined."""
    edges = [(k, (k + 1) % pants) for k in range(pants)]
    edges += [(k, k + pants // 2) for k in range(pants // 2)]
    return surfaces.fenchel_nielsen(edges, [2] * len(edges), [0.3] * len(edges))


def rounded(surface: Any) -> Any:
    matrices = [g.matrix(normalize=True).n(digits=15) for g in surface.generators()]
    return HyperbolicSurface.from_generators(matrices, tolerance=1e-9)


def large_cover() -> Any:
    return surfaces.bolza().random_cover(1000, seed=0)


KINDS: dict[str, Callable[[], Any]] = {
    "polygon of genus 10": lambda: sample("genus10"),
    "thin_1e-12": lambda: sample("thin_1e-12"),
    "wound_1e-10": lambda: sample("wound_1e-10"),
    "cover of degree 1,000": large_cover,
    "double cover of that cover": lambda: large_cover().random_cover(2, seed=0),
    "hurwitz(13)": lambda: surfaces.hurwitz(13),
    "shimura(143)": lambda: surfaces.shimura(143),
    "coordinates in genus 10": lambda: ring(18),
    "rounded generators of Klein's quartic": lambda: rounded(surfaces.klein_quartic()),
    "hurwitz(13), from a file": lambda: table.written_and_read(surfaces.hurwitz(13), "S.json"),
}


class Outcome(NamedTuple):
    verdict: str
    seconds: float
    cause: str = ""


def attempt(work: Callable[[], Any]) -> tuple[Outcome, Any]:
    """Return how some work ends, and its answer if it has one."""
    start = time.perf_counter()
    try:
        answer = work()
    except Exception as error:
        seconds = time.perf_counter() - start
        verdict = "refused" if isinstance(error, REFUSALS) else "CRASHED"
        if isinstance(error, AssertionError):
            verdict = "WRONG"
        return Outcome(verdict, seconds, f"{type(error).__name__}: {error}"), None
    return Outcome("answered", time.perf_counter() - start), answer


def call_and_check(call: Callable[[], Any], check: Callable[[Any], Any], pipe: Any) -> None:
    outcome, answer = attempt(call)
    pipe.send(outcome)
    if outcome.verdict == "answered":
        checked, _ = attempt(partial(check, answer))
        pipe.send(checked)


def received(pipe: Any, limit: float) -> Outcome:
    start = time.perf_counter()
    if not pipe.poll(limit):
        return Outcome("STOPPED", limit)
    try:
        return pipe.recv()
    except EOFError:
        return Outcome("CRASHED", time.perf_counter() - start, "the process died")


def limited(call: Callable[[], Any], check: Callable[[Any], Any], limit: float) -> Outcome:
    """Run a cell in a copy of this process, since no signal stops every compiled loop."""
    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    process = context.Process(target=call_and_check, args=(call, check, writer))
    process.start()
    writer.close()
    try:
        outcome = received(reader, limit)
        if outcome.verdict != "answered":
            return outcome
        checked = received(reader, limit)
    finally:
        process.kill()
        process.join()
        reader.close()
    if checked.verdict == "answered":
        return outcome
    if checked.verdict == "WRONG":
        return outcome._replace(verdict="WRONG")
    reason = checked.cause or "the check was stopped"
    return outcome._replace(verdict="unchecked", cause=reason)


def shown(name: str, outcome: Outcome, unit: float) -> bool:
    """Print a cell, and return whether it is a fault."""
    ratio = outcome.seconds / unit
    verdict = outcome.verdict
    if verdict == "refused" and ratio > LATEST_REFUSAL:
        verdict = "REFUSED LATE"
    remark = "" if verdict == "answered" else f"{verdict}  {outcome.cause:.110}"
    print(f"    {name:<30}{ratio:>9.3f}   {remark}".rstrip(), flush=True)
    return verdict.isupper()


def load_the_code() -> None:
    """Make the imports that wait for a first call, so that no cell pays for them."""
    surface = sample("genus2_02")
    for name in ("epsilon_net", "area", "plot", "laplace_eigenvalues", "cover"):
        table.ROWS[name].call(surface)


def main() -> bool:
    parser = argparse.ArgumentParser(description="Time every method on large surfaces.")
    parser.add_argument("--limit", type=float, default=20, help="of one cell, in B (default: 20)")
    parser.add_argument("--kind", default="", help="a part of the names of the surfaces")
    parser.add_argument("--row", default="", help="a part of the names of the rows")
    options = parser.parse_args()

    warnings.simplefilter("ignore")
    load_the_code()
    unit = best_of_three(unit=baseline(100_000))["unit"]
    limit = options.limit * unit
    faults = 0
    for kind, build in KINDS.items():
        if options.kind not in kind:
            continue
        print(f"{kind}, B", flush=True)
        built = limited(build, HyperbolicSurface.genus, limit)
        faults += shown("built", built, unit)
        if built.verdict != "answered":
            continue
        surface = build()
        for name, row in table.ROWS.items():
            if options.row in name:
                outcome = limited(partial(row.call, surface), partial(row.check, surface), limit)
                faults += shown(name, outcome, unit)
    targets = Targets()
    targets.at_most("cells that are faults", faults, 0)
    return targets.missed


if __name__ == "__main__":
    sys.exit(main())
