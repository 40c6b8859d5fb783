"""
The speed and memory of building a net and proving it. Run it on an idle machine:

    scripts/run python benchmarks/main_job.py
"""

import os
import resource
import signal
import sys
import threading
import time
from collections.abc import Callable

from timing import DATA, Targets, baseline, best_of_three, on_one_thread

from hypnet_sage import HyperbolicSurface, LimitError, read_surface, surfaces


def proved_size(surface: HyperbolicSurface, epsilon: float) -> int:
    net = surface.epsilon_net(epsilon)
    if not net.certify():
        raise RuntimeError(f"the net for epsilon = {epsilon} was not proved")
    return len(net)


def peak_bytes() -> int:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def speed_and_memory(targets: Targets) -> None:
    def from_file() -> int:
        return proved_size(read_surface(DATA / "genus2_01.txt"), 1 / 2)

    targets.show("1/2, file to certificate, the first time: ms", 1e3 * seconds(from_file))
    octagon, bolza = read_surface(DATA / "genus2_01.txt"), surfaces.bolza()
    points, many = proved_size(octagon, 1 / 100), proved_size(octagon, 1 / 1000)
    peak = peak_bytes()
    best = best_of_three(
        baseline=baseline(points),
        building=lambda: octagon.epsilon_net(1 / 100),
        octagon=lambda: proved_size(octagon, 1 / 100),
        alone=lambda: on_one_thread(lambda: proved_size(octagon, 1 / 100)),
        bolza=lambda: proved_size(bolza, 1 / 100),
        small=from_file,
        large=lambda: proved_size(octagon, 1 / 1000),
    )
    targets.show(f"baseline, {points} points: µs a point", 1e6 * best["baseline"] / points)
    targets.show("1/100 on genus2_01, built: µs a point", 1e6 * best["building"] / points)
    targets.show("1/100 on genus2_01, built and proved: µs a point", 1e6 * best["octagon"] / points)
    targets.at_most("  as a share of the baseline", best["octagon"] / best["baseline"], 0.08)
    targets.at_most("  the same on Bolza", best["bolza"] / best["baseline"], 0.08)
    targets.show("  the same on genus2_01 with one thread", best["alone"] / best["baseline"])
    targets.at_most("1/100 on Bolza, against genus2_01", best["bolza"] / best["octagon"], 1.25)
    targets.show(f"1/1000, {many} points, built and proved: s", best["large"])
    growth = best["large"] / many / (best["octagon"] / points)
    targets.at_most("  time a point, against 1/100", growth, 2)
    targets.at_most("  peak of the whole process: bytes a point", peak / many, 250)
    targets.at_most("1/2, file to certificate: ms", 1e3 * best["small"], 30)


def hard_surfaces(targets: Targets) -> None:
    def slowest(name: str) -> float:
        return max(
            seconds(lambda e=epsilon: proved_size(read_surface(DATA / f"{name}.txt"), e))
            for epsilon in (1 / 2, 0.21, 1 / 10)
        )

    def refusal() -> None:
        try:
            read_surface(DATA / "wound_1e-10.txt").epsilon_net(1 / 2).points()[1]
        except LimitError:
            return
        raise RuntimeError("the exact points of wound_1e-10 were not refused")

    names = [path.stem for path in DATA.glob("*.txt") if not path.stem.startswith("wound")]
    worst, name = max((slowest(name), name) for name in names)
    targets.at_most(f"slowest sample at 1/2, 0.21, 1/10 ({name}): s", worst, 10)
    targets.at_most("wound_1e-4, the same: s", slowest("wound_1e-4"), 120)
    targets.at_most("wound_1e-10, its exact points refused: s", seconds(refusal), 30)


def ctrl_c(targets: Targets) -> None:
    def wait_after(delay: float, work: Callable[[], object]) -> float:
        timer = threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT))
        start = time.perf_counter()
        timer.start()
        try:
            while True:
                work()
        except KeyboardInterrupt:
            return time.perf_counter() - start - delay

    signal.signal(signal.SIGINT, signal.default_int_handler)
    bolza, large = surfaces.bolza(), surfaces.bolza().epsilon_net(1 / 1000)
    thin, wound = (read_surface(DATA / f"{name}.txt") for name in ("thin_1e-40", "wound_1e-10"))
    jobs = [
        lambda: bolza.epsilon_net(1 / 1000),
        lambda: thin.epsilon_net(1 / 100),
        lambda: wound.epsilon_net(1 / 2),
        large.certify,
        large.covering_radius,
        large.points_array,
    ]
    waits = [wait_after(delay, job) for job in jobs for delay in (0.1, 0.7, 2)]
    targets.at_most("longest wait after Ctrl-C: s", max(waits), 1)


if __name__ == "__main__":
    table = Targets()
    speed_and_memory(table)
    hard_surfaces(table)
    ctrl_c(table)
    sys.exit(table.missed)
