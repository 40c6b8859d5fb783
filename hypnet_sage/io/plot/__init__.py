"""
Pictures of points, geodesics and disks in the hyperbolic plane.

A picture proves nothing, so decisions are made in floating point here. Sage's graphics and
matplotlib are imported only when something is drawn. Begin with ``picture``; ``doc/pictures.md`` is
the user's guide. From exact data down to matplotlib, the modules are:

- ``picture``, ``options``: what every ``plot()`` draws, and the options that it takes
- ``centering``: the choice of a centre for a domain that lies to one side
- ``view``: exact points, translated to the centre of the picture and then rounded
- ``domain``, ``patch``: a fundamental domain, and one that is made of triangles
- ``tiles``: the translates of a fundamental domain that are large enough to see
- ``geodesics``, ``paths``: closed geodesics, their collars, and paths in a fundamental domain
- ``values``, ``cells``: the colours for a number at each point, and the polygons that they fill
- ``labels``, ``lettering``, ``paper``: the texts of labels, their places, and the room for them
- ``page``, ``colors``: hyperbolic shapes with line widths and colours
- ``models``, ``curves``: the three models of the plane, and their Euclidean arcs and ellipses
- ``layers``, ``primitive``: the finished shapes, for matplotlib and as a Sage ``Graphics``
"""

import hypnet_sage.arithmetic  # noqa: F401  (importing it initialises Sage)
