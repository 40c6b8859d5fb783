# The declarations of mesh.pyx, and the inline functions that go from a dart to its neighbours.
#
# The *apex* of a dart is the third corner of its face. A *spoke* of a vertex is a dart out of it.

cimport cython

from hypnet_sage.mesh.kernel.atlas cimport Atlas
from hypnet_sage.mesh.kernel.filters cimport Complex

cdef extern from *:
    """
    /* Without the empty asm, GCC deletes a function that does nothing but prefetch. */
    #define hypnet_prefetch(address) do { __builtin_prefetch(address); __asm__(""); } while (0)
    """
    void prefetch "hypnet_prefetch"(const void* address) noexcept nogil

cdef struct Vertex:
    Complex w
    int chart, sheet

cdef struct Dart:
    int tail, twin, element

cdef struct Lift:  # the image of a vertex's stored lift under a group element
    int vertex, element

cdef struct Tally:  # counts of the work done, for a net's statistics
    long long double_decisions, flips, walks, walk_steps, longest_walk, walks_in_place


cdef inline int face_of(int dart) noexcept nogil:
    return <unsigned int> dart // 3


# The next two have no branch, which the processor would often guess wrong.

cdef inline int after(int dart) noexcept nogil:
    """Return the next dart of the same face, counter-clockwise."""
    return dart + 1 - 3 * (<unsigned int> (dart + 1) % 3 == 0)


cdef inline int before(int dart) noexcept nogil:
    """Return the previous dart of the same face."""
    return dart - 1 + 3 * (<unsigned int> dart % 3 == 0)


@cython.final
cdef class Mesh:
    cdef Vertex* vertices
    cdef Dart* darts
    cdef readonly int vertex_count, face_count
    cdef int capacity  # the number of vertices that the arrays can hold
    cdef int done  # the progress that was last reported
    cdef readonly object vertex_array, dart_array
    cdef Atlas atlas
    cdef readonly object quotient, charts, predicates
    cdef public object report
    cdef readonly Tally tally

    # These three return vertices near a dart, when the dart starts at the stored lift of its tail.

    cdef inline Lift head(self, int dart) noexcept nogil:
        return Lift(self.darts[after(dart)].tail, self.darts[dart].element)

    cdef inline Lift apex(self, int dart) noexcept nogil:
        cdef Dart back = self.darts[before(dart)]
        return Lift(back.tail, -back.element)

    cdef inline Lift opposite(self, int dart) noexcept nogil:
        """Return the apex of the face across the dart."""
        cdef int twin = self.darts[dart].twin
        return Lift(self.darts[before(twin)].tail, self.darts[after(twin)].element)

    cdef inline int turn(self, int dart) noexcept nogil:
        """Return the next dart out of the same vertex, counter-clockwise."""
        return self.darts[before(dart)].twin

    # On a large mesh, more time goes in waiting for memory than in computing. A loop that knows its
    # next faces prefetches them in two stages, of which the second reads what the first fetched.

    cdef inline void prefetch_face(self, int face) noexcept nogil:
        prefetch(&self.darts[3 * face])
        prefetch(&self.darts[3 * face + 2].element)

    cdef inline void prefetch_neighbours(self, int face) noexcept nogil:
        cdef int dart
        for dart in range(3 * face, 3 * face + 3):
            prefetch(&self.vertices[self.darts[dart].tail])
            self.prefetch_face(face_of(self.darts[dart].twin))

    cdef inline int check_interrupt(self, int step) except -1:
        """Let Ctrl-C act once in 65536 steps, in a loop that might otherwise never call Python."""
        return self.report_progress(self.done) if step % 65536 == 0 else 0

    cdef int report_progress(self, int done) except -1
    cdef int point_at_arrays(self) except -1
    cpdef reserve(self, long long vertices)
    cdef int add_vertex(self, Vertex vertex) except -1
    cdef list star(self, int dart)
    cdef int flip(self, int dart) except -1
    cdef void split(self, int dart, int vertex, Lift* corners) noexcept
    cdef int merge(self, int dart) except -1
    cpdef keep(self, const int[::1] vertices)
    cpdef tuple sites(self, int base, lifts)
