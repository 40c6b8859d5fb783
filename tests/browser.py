"""A viewer in headless Chromium, used as a user does: by the pointer, the keys and the eye."""

import io
import math
import shutil
from contextlib import contextmanager

import numpy as np
from matplotlib.image import imread

# The browser draws in software, and contacts nobody.
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

RIM_MARGIN = 2  # pixels between the disk and its square


@contextmanager
def chromium():
    """Yield the Chromium that is on the PATH."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        try:
            yield browser
        finally:
            browser.close()


class Screen:
    """
    One viewer in a browser's page, or in a frame of it. Points are those of the unit disk.

    If the viewer was given a ``radius``, it must be given here too.
    """

    def __init__(self, page, frame=None, radius=math.inf):
        self.page = page
        self.frame = frame or page
        self.rest()
        box = self.frame.locator("#disk").bounding_box()
        self.middle = complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        self.radius = (box["width"] / 2 - RIM_MARGIN) / math.tanh(radius / 2)

    def rest(self):
        """Wait until the picture is finished."""
        self.frame.wait_for_selector("#disk[aria-busy=false]")

    def pixel(self, z):
        position = self.middle + self.radius * complex(z).conjugate()
        return position.real, position.imag

    def point_at(self, z):
        """Move the pointer to a point, and return the lines of text that are shown there."""
        self.page.mouse.move(*self.pixel(z))
        text = self.frame.evaluate("() => tip.hidden ? '' : tip.textContent")
        return text.splitlines()

    def drag(self, start, end):
        self.page.mouse.move(*self.pixel(start))
        self.page.mouse.down()
        self.page.mouse.move(*self.pixel(end))
        self.page.mouse.up()

    def hold_key(self, key, times):
        """Send the events of a key that is held down until it has repeated so often."""
        self.frame.evaluate(
            """([key, times]) => {
                while (times--) disk.dispatchEvent(new KeyboardEvent("keydown", {key}));
            }""",
            [key, times],
        )

    def screenshot(self):
        """Return the pixels of the page, as red, green and blue up to 255."""
        self.rest()
        return np.round(255 * imread(io.BytesIO(self.page.screenshot()))[:, :, :3])

    def colors_at(self, image, z):
        """Return the colours of the four pixels round a point."""
        x, y = map(round, self.pixel(z))
        return image[y - 1 : y + 1, x - 1 : x + 1].reshape(4, 3)
