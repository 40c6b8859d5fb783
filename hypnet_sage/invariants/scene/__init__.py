"""
What ``view()`` shows, gathered as the plain data of ``io/viewer/scene.py``. It proves nothing.

The disk's own coordinates lose all their digits on a thin surface or a large cover. So the surface
is cut into the Voronoi cells of a few points, and everything is given in the coordinates of a cell
that is near it.

- ``gathering``: the scene of a surface, and that of a group with cone points; begin here
- ``cells``: Voronoi cells, and the steps between neighbouring ones
- ``walking``: the cell that is near a point, found in balls
- ``curves``: the sides of the tiling and the closed geodesics, cut into short pieces
"""
