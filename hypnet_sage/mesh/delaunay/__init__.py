"""
Delaunay triangulations of a surface, whether or not their vertices are a net, and what they give.

The compiled package ``mesh/kernel/`` holds a triangulation as a *mesh*, whose plain data is its
*record* (``mesh/kernel/record.py``). The modules here make meshes, and turn them into exact objects
in the disk. Begin with ``lifts``.

- ``lifts``: one lift to the disk of each vertex, triangle and Voronoi cell of a mesh
- ``measures``: the lengths, areas and circumcircles of all the faces, in doubles
- ``given_points``: the Delaunay triangulation of any given points
- ``dirichlet_domain``: a Dirichlet domain, as the dual of a triangulation with one vertex
- ``meshes``: conversions between meshes and the data structures of ``mesh/exact/``
- ``packed``: a record as built-in types, for pickles
"""
