"""
The class ``Viewer``, and the assembly of its page from the files in ``page/``.

A user's text reaches the page only as JSON, and the scripts only ever set it as text.
"""

import html
import json
from importlib.resources import files
from string import Template
from typing import Any

from sage.structure.sage_object import SageObject

from hypnet_sage.base.pickles import Pickled, pickled, restores
from hypnet_sage.io.formats.files import FilePath, ending
from hypnet_sage.io.formats.writing import write_text
from hypnet_sage.io.viewer.encoding import encoded
from hypnet_sage.io.viewer.options import Options
from hypnet_sage.io.viewer.scene import Scene

# They are joined into one script in this order, so each may use those before it.
_SCRIPTS = (
    "motions.js",
    "cells.js",
    "walker.js",
    "curves.js",
    "function.js",
    "scene.js",
    "camera.js",
    "painting.js",
    "overlay.js",
    "pointing.js",
    "display.js",
    "controls.js",
    "main.js",
)

# In a narrow notebook the frame is lower too, but keeps room for the title and the switches.
_FRAME_STYLE = "width: 100%; max-width: 720px; aspect-ratio: 1; min-height: 400px; border: 0"


def names_a_page(path: FilePath) -> bool:
    """Return whether a file's name asks for HTML, gzipped or not."""
    return ending(path) in (".html", ".htm")


class Viewer(SageObject):
    r"""
    A picture of the disk that can be dragged through; the method ``view`` makes one.

    A notebook shows it, and :meth:`write` saves it for a browser. It needs no network or server.

    EXAMPLES::

        sage: from hypnet_sage import surfaces
        sage: surfaces.bolza().view(title="Bolza's surface")
        Viewer of "Bolza's surface", for a notebook or for .write("name.html")
    """

    def __init__(self, title: str, page: str) -> None:
        self._title = title
        self._page = page

    def write(self, path: FilePath) -> None:
        r"""
        Write the picture as one HTML file.

        INPUT:

        - ``path`` -- the name of the file, which ends in ``.html``; a failed write leaves an old
          file as it was

        EXAMPLES::

            sage: from hypnet_sage import surfaces
            sage: path = tmp_filename(ext=".html")
            sage: surfaces.bolza().view().write(path)
            sage: with open(path) as page:
            ....:     page.readline()
            '<!DOCTYPE html>\n'
        """
        if not names_a_page(path):
            raise ValueError(
                f"{path}: a viewer is written as HTML, so end the name in .html; for an image, "
                "use plot()"
            )
        write_text(path, self._page)

    def _repr_(self) -> str:
        return f'Viewer of "{self._title}", for a notebook or for .write("name.html")'

    def _repr_html_(self) -> str:
        """The page has a frame of its own, so it shares no name with the notebook or another."""
        return (
            f'<iframe sandbox="allow-scripts" title="A picture that moves" style="{_FRAME_STYLE}" '
            f'srcdoc="{html.escape(self._page)}"></iframe>'
        )

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        """Without this, Sage would typeset the short text under ``%display latex``."""
        if display_manager.types.OutputHtml not in display_manager.supported_output():
            return None
        return display_manager.types.OutputHtml(self._repr_html_())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Viewer) and self._page == other._page

    def __hash__(self) -> int:
        return hash(self._page)

    def __reduce__(self) -> Pickled:
        return pickled("viewer", 1, self._title, self._page)


@restores("viewer", newest=1)
def _unpickle(version: int, title: str, page: str) -> Viewer:
    return Viewer(title, page)


def _asset(name: str) -> str:
    return (files("hypnet_sage.io.viewer") / "page" / name).read_text(encoding="utf-8")


def viewer_of(scene: Scene, description: str, options: Options) -> Viewer:
    """Return the viewer of a scene. Its title is the description, unless the user gave one."""
    title = description if options.title is None else options.title
    data = json.dumps(encoded(scene, title, options), allow_nan=False)
    page = Template(_asset("page.html")).substitute(
        style=_asset("page.css"),
        # Without this character, no text can end the element that holds the data.
        data=data.replace("<", r"\u003c"),
        scripts="\n".join(map(_asset, _SCRIPTS)),
    )
    return Viewer(title, page)
