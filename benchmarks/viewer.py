"""
The frames a second of the viewer while it is dragged. Run it on an idle machine:

    scripts/run python benchmarks/viewer.py

It needs ``chromium`` on the PATH, which is made to draw without a graphics card. The page has the
size that it has in a notebook. A viewer that cannot keep up paints fewer pixels, so each case is
timed both at the page's full resolution and as a user sees it.
"""

import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from timing import DATA, Targets, baseline, best_of_three

from hypnet_sage import read_surface, surfaces

sys.path.insert(0, str(DATA.parent))
browsing = import_module("browser")

FRAMES = 90
TARGET = 1000 / 30  # milliseconds a frame

# In each frame the pointer, which is held down, goes on round a circle. The time is that from frame
# to frame, so it includes all of the browser's own work, and is never below the screen's period.
DRAG = """
async ([frames, isAtFullResolution]) => {
    const box = disk.getBoundingClientRect();
    const start = performance.now();
    for (let frame = 0; frame < frames; frame++) {
        if (isAtFullResolution) display.movingDensity = 1;
        disk.dispatchEvent(new PointerEvent("pointermove", {
            pointerId: 1,
            clientX: box.left + box.width * (0.5 + 0.2 * Math.cos(frame / 10)),
            clientY: box.top + box.height * (0.5 + 0.2 * Math.sin(frame / 10)),
        }));
        await new Promise(requestAnimationFrame);
    }
    if (!display.isHeld) throw new Error("the picture was not dragged");
    return [(performance.now() - start) / frames, display.movingDensity];
}
"""


def measure(table: Targets, browser, name: str, viewer, target: float | None = None) -> None:
    page = browser.new_page(viewport={"width": 720, "height": 720})
    with TemporaryDirectory() as folder:
        path = Path(folder) / "page.html"
        viewer.write(path)
        page.goto(path.as_uri())
        screen = browsing.Screen(page)
        print(f"{name}: a page of {path.stat().st_size / 1e6:.2g} MB")
    page.mouse.move(*screen.pixel(0.4))
    page.mouse.down()
    full = min(page.evaluate(DRAG, [FRAMES, True])[0] for _ in range(3))
    page.evaluate(DRAG, [FRAMES, False])  # The resolution settles.
    seen, density = page.evaluate(DRAG, [FRAMES, False])
    page.close()

    if target is None:
        table.show("  ms a frame, at full resolution", full)
    else:
        table.at_most("  ms a frame, at full resolution", full, target)
    table.show(f"  ms a frame as a user sees it, at {density:.0%} of that", seen)


def main() -> int:
    table = Targets()
    S = read_surface(DATA / "genus2_01.txt")
    net = S.epsilon_net("29/1000")
    large_net = S.epsilon_net("1/100")
    cover = surfaces.bolza().random_cover(100, seed=0)
    cover_net = cover.epsilon_net("29/100")
    (f,) = S.laplace_eigenfunctions(1)
    geodesics = S.closed_geodesics(5)[:10]

    seconds = best_of_three(unit=baseline(100_000), net=net.view, cover=cover_net.view)
    table.time(f"the page of {len(net):,} points in genus 2", seconds["net"], seconds["unit"])
    table.time(f"that of {len(cover_net):,} in genus 101", seconds["cover"], seconds["unit"])

    everything = net.view(voronoi=True, function=f, geodesics=geodesics)
    with browsing.chromium() as browser:
        measure(table, browser, f"{len(net):,} points in genus 2", net.view(), TARGET)
        measure(table, browser, f"{len(cover_net):,} points in genus 101", cover_net.view(), TARGET)
        measure(table, browser, f"{len(large_net):,} points in genus 2", large_net.view())
        measure(table, browser, "an eigenfunction", f.view())
        measure(table, browser, f"{len(net):,} points, cells, function and geodesics", everything)
    return table.missed


if __name__ == "__main__":
    sys.exit(main())
