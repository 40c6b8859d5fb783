"""
Distances on a surface. ``doc/searches.md`` says why the search is complete.

Begin with ``distance``, which a ``HyperbolicSurface`` calls. It keeps no results.

- Search: ``mesh/kernel/shortest_paths.pyx`` compares lifts in doubles, with error bounds. That it
  misses no nearer lift is trusted.
- Evidence: a few group elements, among which is a best one. ``path`` has the object that returns
  the best to the user.
- Check: ``distance`` compares their lengths exactly.

``membership`` uses the same search to decide whether an isometry is in the surface's group.

``arrays`` measures whole arrays of points in doubles, without a proof, and ``sampling`` draws them.
"""
