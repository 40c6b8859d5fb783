"""
The filters of ``filters.pxd``, run on a block of faces at a time.

They decide only about stored lifts in one chart, and nearly all faces and edges have such vertices.
The coordinates are first gathered into columns, and the filters then run down these in a loop with
no branch. So the processor fetches many vertices at once, and the compiler uses vector
instructions, which round as the others do.
"""

from hypnet_sage.mesh.kernel.filters cimport (
    UNDECIDED, Circle, Complex, Estimate, Offset, circumcircle, distance_ratio, exact_offset,
    filtered, in_circle_estimate, is_surely_negative, is_surely_positive, orientation_estimate,
    radius_ratio, ratio_estimate,
)
from hypnet_sage.mesh.kernel.mesh cimport Dart, Lift, Vertex, prefetch

cdef struct Triangles:  # a block of faces, with a row for each
    Complex corners[3][BLOCK]  # the tails of the first, second and third darts
    int[BLOCK] chart  # of the first corner
    int[BLOCK] moved  # 0 if the corners are stored lifts in that chart


cdef inline void gather(Mesh mesh, int face, Triangles* block, int row) noexcept nogil:
    """Copy the corners of a face into a row of a block."""
    cdef Dart* sides = &mesh.darts[3 * face]
    cdef Vertex* a = &mesh.vertices[sides[0].tail]
    cdef Vertex* b = &mesh.vertices[sides[1].tail]
    cdef Vertex* c = &mesh.vertices[sides[2].tail]
    block.corners[0][row] = a.w
    block.corners[1][row] = b.w
    block.corners[2][row] = c.w
    block.chart[row] = a.chart
    block.moved[row] = (
        sides[0].element | sides[2].element | (a.chart ^ b.chart) | (a.chart ^ c.chart)
    )


cdef inline Circle circle_of(Triangles* block, int row) noexcept nogil:
    cdef Complex a = block.corners[0][row], b = block.corners[1][row], c = block.corners[2][row]
    return circumcircle(a, exact_offset(a, b), exact_offset(a, c))


cdef void radius_signs(Mesh mesh, int* faces, int count, double tanh, int* signs) noexcept nogil:
    """Compare the circumradii of a block of faces with epsilon. A sign may be UNDECIDED."""
    cdef Triangles block
    cdef Estimate[BLOCK] radii
    cdef int row
    for row in range(count):
        gather(mesh, faces[row], &block, row)
    for row in range(count):
        radii[row] = ratio_estimate(radius_ratio(circle_of(&block, row)), tanh)
    for row in range(count):
        signs[row] = UNDECIDED if block.moved[row] else filtered(radii[row])


cdef void test_triangles(Triangles* block, double tanh, Faces faces) noexcept nogil:
    """Mark the faces that are surely counter-clockwise, with a circumradius below epsilon."""
    cdef Estimate[BLOCK] orientations, radii
    cdef Circle circle
    cdef int row
    for row in range(faces.count):
        circle = circle_of(block, row)
        orientations[row] = orientation_estimate(circle)
        radii[row] = ratio_estimate(radius_ratio(circle), tanh)
    for row in range(faces.count):
        faces.is_clear[row] = (
            block.moved[row] == 0
            and is_surely_positive(orientations[row])
            and is_surely_negative(radii[row])
        )


cdef void test_edges(
    Mesh mesh, Triangles* block, int k, double tanh_half, Faces faces
) noexcept nogil:
    """
    Unmark each face unless its k-th edge is surely Delaunay, and surely longer than epsilon.

    Each edge is tested once, with the face of its lesser dart.
    """
    cdef int[BLOCK] rows
    cdef int row, edge, dart, count = 0
    for row in range(faces.count):
        dart = 3 * (faces.first + row) + k
        rows[count] = row
        count += dart < mesh.darts[dart].twin

    cdef Lift[BLOCK] lifts
    for edge in range(count):
        lifts[edge] = mesh.opposite(3 * (faces.first + rows[edge]) + k)
        prefetch(&mesh.vertices[lifts[edge].vertex])

    cdef Complex[BLOCK] tails, heads, apexes, opposites
    cdef Vertex* opposite
    for edge in range(count):
        row = rows[edge]
        opposite = &mesh.vertices[lifts[edge].vertex]
        tails[edge] = block.corners[k][row]
        heads[edge] = block.corners[(k + 1) % 3][row]
        apexes[edge] = block.corners[(k + 2) % 3][row]
        opposites[edge] = opposite.w
        if lifts[edge].element != 0 or opposite.chart != block.chart[row]:
            faces.is_clear[row] = False

    cdef Estimate[BLOCK] lengths, insides
    cdef Offset u, v, w
    for edge in range(count):
        u = exact_offset(tails[edge], heads[edge])
        v = exact_offset(tails[edge], apexes[edge])
        w = exact_offset(tails[edge], opposites[edge])
        lengths[edge] = ratio_estimate(distance_ratio(tails[edge], u), tanh_half)
        insides[edge] = in_circle_estimate(u, v, w)
    for edge in range(count):
        if not (is_surely_positive(lengths[edge]) and is_surely_negative(insides[edge])):
            faces.is_clear[rows[edge]] = False


cdef void clear_by_filters(Mesh mesh, Threshold threshold, Faces faces) noexcept nogil:
    """Mark the faces for which the filters prove steps 4 to 6, if steps 2 and 3 hold."""
    cdef Triangles block
    cdef int row, k
    for row in range(faces.count):
        gather(mesh, faces.first + row, &block, row)
    test_triangles(&block, threshold.tanh, faces)
    for k in range(3):
        test_edges(mesh, &block, k, threshold.tanh_half, faces)
