"""
The Poincaré disk: its points, its isometries, and the exact formulas of its geometry.

Begin with ``point``, ``isometry`` and ``formulas``, which has the polynomials whose signs are the
geometric predicates. Nothing in this package knows about surfaces.

- ``lengths`` and ``circumcenter`` compute exact distances, circumradii and circumcenters, and
  ``approximation`` finds a rational point near a given one. ``rotations`` has the axes and the
  orders of isometries.

- ``models`` names the models. ``klein`` has Klein's, in which bisectors are straight.
  ``half_plane`` and ``lorentz`` convert the matrices of the other two into isometries of the disk.

- ``given_matrices`` finds the shapes and models of a user's matrices, with ``matrix_text`` if they
  are text. Then ``matrices`` reads exact entries, and ``rounded_matrices`` rounded ones.
  ``conventions`` reads one more matrix as a group's generators were read.

- ``plane`` and ``from_plane`` convert to and from Sage's ``HyperbolicPlane()``.
"""

import hypnet_sage.arithmetic  # noqa: F401  (importing it initialises Sage)
