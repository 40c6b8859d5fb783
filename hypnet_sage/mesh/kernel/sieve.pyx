"""
A quick test of all the faces of a mesh, on all cores, which leaves few for the proof to examine.

A face is *clear* if it plainly has all that steps 2 to 6 of the proof ask of a face and its darts:
it is glued to its neighbours, it lies on one sheet, its darts carry the identity, and the filters
prove the geometry (``blocks.pyx``). The test never finds a fault. The threads only read the mesh,
and each face has a mark of its own, so the result does not depend on how many threads there are.
"""

from hypnet_sage.base.threads cimport in_parallel
from hypnet_sage.mesh.kernel.blocks cimport BLOCK, Faces, clear_by_filters
from hypnet_sage.mesh.kernel.mesh cimport Dart, after

cdef enum:
    PIECE = 64 * BLOCK  # Fewer faces than this are hardly worth the start of a thread.

cdef struct Sieve:  # what the threads share
    void* mesh
    void* threshold
    unsigned char* is_clear


cdef inline bint is_plain(Mesh mesh, int index) noexcept nogil:
    """Return whether a dart is glued to its twin, and carries the identity."""
    cdef Dart dart = mesh.darts[index]
    return (
        dart.twin != index
        and mesh.darts[dart.twin].twin == index
        and mesh.darts[after(dart.twin)].tail == dart.tail
        and dart.element == 0
    )


cdef inline int sheet(Mesh mesh, int dart) noexcept nogil:
    return mesh.vertices[mesh.darts[dart].tail].sheet


cdef inline bint has_plain_darts(Mesh mesh, int face) noexcept nogil:
    """Return whether the three darts of a face are plain, and start on one sheet."""
    cdef int first = 3 * face
    return (
        is_plain(mesh, first) and is_plain(mesh, first + 1) and is_plain(mesh, first + 2)
        and sheet(mesh, first) == sheet(mesh, first + 1) == sheet(mesh, first + 2)
    )


cdef void test_block(Mesh mesh, Threshold threshold, Faces faces) noexcept nogil:
    """Mark the clear faces of a block, and prefetch what the next block will read."""
    cdef int face
    clear_by_filters(mesh, threshold, faces)
    for face in range(faces.first, faces.first + faces.count):
        if not has_plain_darts(mesh, face):
            faces.is_clear[face - faces.first] = False
        if face + BLOCK < mesh.face_count:
            mesh.prefetch_neighbours(face + BLOCK)


cdef void test_piece(void* data, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    cdef Sieve* sieve = <Sieve*> data
    cdef Faces faces
    cdef Py_ssize_t first = start
    while first < stop:
        faces = Faces(first, min(BLOCK, stop - first), &sieve.is_clear[first])
        test_block(<Mesh> sieve.mesh, <Threshold> sieve.threshold, faces)
        first += BLOCK


cdef Stack unclear_faces(Mesh mesh, Threshold threshold, report):
    """
    Return the faces that are not clear, in increasing order.

    Every tail must be a vertex, and every twin a dart. ``report`` is as for ``in_parallel``.
    """
    cdef bytearray marks = bytearray(mesh.face_count)
    cdef Sieve sieve = Sieve(<void*> mesh, <void*> threshold, marks)
    in_parallel(test_piece, &sieve, mesh.face_count, PIECE, report)
    cdef Stack unclear = Stack()
    cdef int face
    for face in range(mesh.face_count):
        if not sieve.is_clear[face]:
            unclear.push(face)
    return unclear
