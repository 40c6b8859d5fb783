"""How long the picture of a large net takes. The exit status is 1 if the target is missed."""

import subprocess
import sys
import tempfile
from pathlib import Path

from timing import Targets, baseline, best_of_three

from hypnet_sage import surfaces


def main() -> int:
    net, targets = surfaces.bolza().epsilon_net("1/100"), Targets()
    with tempfile.TemporaryDirectory() as folder:
        png, pdf = (str(Path(folder, name)) for name in ("net.png", "net.pdf"))
        command = [sys.executable, "-m", "hypnet_sage", "net", "bolza", "1/100", "--plot", png]
        seconds = best_of_three(
            baseline=baseline(len(net)),
            png=lambda: net.plot().save(png),
            pdf=lambda: net.plot().save(pdf),
            cells=lambda: net.plot(voronoi=True, edges=False).save(png),
            values=lambda: net.plot(values=range(len(net))).save(png),
            command=lambda: subprocess.run(command, check=True, capture_output=True),
        )
        megabytes = Path(pdf).stat().st_size / 1e6
    targets.at_most(f"seconds from a net of {len(net)} points to a PNG", seconds["png"], 10)
    targets.show("the same, in baselines", seconds["png"] / seconds["baseline"])
    targets.show("seconds to a PNG of its Voronoi cells", seconds["cells"])
    targets.show("seconds to a PNG of its cells, coloured by values", seconds["values"])
    targets.show("seconds to a PDF", seconds["pdf"])
    targets.show("megabytes in that PDF", megabytes)
    targets.at_most("seconds for all of hypnet net bolza 1/100 --plot", seconds["command"], 10)
    return int(targets.missed)


if __name__ == "__main__":
    sys.exit(main())
