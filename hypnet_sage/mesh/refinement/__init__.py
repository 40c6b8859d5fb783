"""
The ways to compute an epsilon-net, each of which is Delaunay refinement or ends with it.

A face of a triangulation is *large* if its circumradius is above epsilon. Refinement inserts the
circumcenter of a large face into a Delaunay triangulation, until no large face is left. Each way
takes a polygon and epsilon, and returns the Delaunay triangulation of a net as plain data, which
``net/`` presents to the user and proves. Begin with ``compiled``.

- ``method``: the options that choose an algorithm
- ``compiled``: the default and the frontal algorithm, whose loops run in ``mesh/kernel/``
- ``frontal``: for ``compiled``, where and when advancing fronts start
- ``first_points``: the points with which a user wants a net to begin
- ``papers``: the algorithms of [DLPT2024]_ and [DLT2024]_, in Python and in exact arithmetic
- ``centers``: for ``papers``, the test for a large face, and the point that is inserted
- ``face_queue``: for ``papers``, the order in which the large faces are taken
- ``domain_search``: for ``papers``, point location by way of a Dirichlet domain
- ``size``: an estimate of the number of points, by which a net that is too big is refused
"""
