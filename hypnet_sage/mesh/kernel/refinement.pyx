"""
Delaunay refinement, which adds vertices to an epsilon-packing until it is an epsilon-net.

A face is *large* if its circumradius is above epsilon. After each insertion the mesh is Delaunay,
and its vertices are still a packing, although the new vertex is rounded (see ``centers.pyx``).
"""

from hypnet_sage.mesh.kernel.blocks cimport BLOCK, radius_signs
from hypnet_sage.mesh.kernel.centers cimport Center, central_dart, round_centers, safe_center
from hypnet_sage.mesh.kernel.containers cimport FaceQueue, Stack, Waiting
from hypnet_sage.mesh.kernel.delaunay cimport Location, insert, locate
from hypnet_sage.mesh.kernel.mesh cimport Mesh
from hypnet_sage.mesh.kernel.predicates cimport Threshold, compare_radius, decided

cdef enum:
    BATCH = BLOCK  # the faces that are taken from the queue at a time


cdef inline int oldest_faces(Mesh mesh, FaceQueue queue, Waiting* batch) noexcept:
    """Take a batch of faces from the queue, prefetch what is round them, and count them."""
    cdef int k, count = queue.take(batch, BATCH)
    for k in range(count):
        mesh.prefetch_face(batch[k].face)
    for k in range(count):
        mesh.prefetch_neighbours(batch[k].face)
    return count


cdef int requeue(Mesh mesh, Stack changed, Threshold threshold, FaceQueue large) except -1:
    """Empty a stack of changed faces, and put those that are large at the back of the queue."""
    cdef int[BLOCK] signs
    cdef int k, count, start = 0
    while (count := min(BLOCK, <int> changed.count - start)) > 0:
        radius_signs(mesh, &changed.items[start], count, threshold.tanh, signs)
        for k in range(count):
            if not decided(mesh, signs[k]):
                signs[k] = compare_radius(mesh, 3 * changed.items[start + k], threshold)
            large.update(changed.items[start + k], signs[k] > 0)
        start += count
        if start % 1024 == 0:
            mesh.report_progress(mesh.vertex_count)
    changed.count = 0
    return 0


def refine(Mesh mesh, length, int corners=0):
    """
    Add vertices to a Delaunay mesh whose vertices are a packing, until they are a net.

    ``corners`` affects only which lifts are stored; see ``central_dart``.

    ALGORITHM:

    While there is a large face, the circumcenter of the oldest one is inserted. Its circumdisk is
    empty, so the new vertex is at least epsilon from every other. A closed surface has no infinite
    packing, so the loop ends. Then no circumradius is above epsilon, and so the vertices are a
    covering.

    REFERENCES: [DLT2024]_, Section 4; for the plane, see [She2002]_.
    """
    cdef Threshold threshold = Threshold(length)
    cdef FaceQueue large = FaceQueue()
    cdef Stack work = Stack(), changed = Stack()
    cdef Location found
    cdef Waiting[BATCH] batch
    cdef Center[BATCH] centers
    cdef int face, k, vertex, count, first_new
    for face in range(mesh.face_count):
        changed.push(face)
    requeue(mesh, changed, threshold, large)
    while (count := oldest_faces(mesh, large, batch)) > 0:
        for k in range(count):
            centers[k].dart = central_dart(mesh, batch[k].face, corners)
        round_centers(mesh, centers, count, threshold)
        # The faces that a batch changes are tested together at its end. Until then each is known
        # by its first dart, which starts at a new vertex.
        first_new = mesh.vertex_count
        for k in range(count):
            if large.is_stale(batch[k]) | (mesh.darts[3 * batch[k].face].tail >= first_new):
                continue
            if not centers[k].is_safe:
                safe_center(mesh, centers[k].dart, threshold, &centers[k].vertex)
            vertex = mesh.add_vertex(centers[k].vertex)
            locate(mesh, vertex, centers[k].dart, 0, &found)
            if insert(mesh, vertex, &found, work, changed):
                requeue(mesh, changed, threshold, large)
            if mesh.vertex_count % 256 == 0:
                mesh.report_progress(mesh.vertex_count)
        requeue(mesh, changed, threshold, large)
