"""
The reading and writing of files, whose formats ``doc/formats.md`` describes.

Text becomes plain data here, and plain data becomes text. Only the form of the data is checked:
nothing in this package knows any geometry. Begin with ``claim``.

- ``claim``: the content of a net file, which is what the certifier proves, and its reader
- ``document``, ``numbers``: strict JSON, and the exact fields and numbers in it
- ``stated_number``, ``stated_expression``: the two ways in which a net file gives epsilon
- ``workload``: the limit on the products of matrices that a net file may ask for
- ``net_file``: the writers of net files and surface files, and the reader of surface files
- ``cover``: the sheets and the cone points in a file of version 2
- ``cuffs``: the Fenchel-Nielsen coordinates in a surface file
- ``point_table``: the points of a net in decimals, for other programs
- ``meshes``: triangles in the formats of ParaView and MeshLab
- ``cgal_polygon``, ``cgal_triangulation``: CGAL's text formats, which ``tokens`` splits up
- ``files``, ``writing``, ``pictures``: decoding a file, and replacing one safely
"""
