# The declarations of near_lifts.pyx.

from hypnet_sage.disk.motions cimport Motion
from hypnet_sage.mesh.kernel.rounded_faces cimport Face

cdef enum:
    NO_LIFT = 0  # ends a list of lifts, which are numbered from 1

cdef struct NearLift:  # of a face
    Motion motion  # takes the frame of the face to that of the source
    double[9] cosh  # of the distance from each corner of the source to each corner of the lift
    int earlier  # the lift of the same face that was kept before this one

cdef struct Reached:  # a lift that waits for its turn
    double remoteness
    Motion motion
    int face
    int entry  # the side by which it was reached

cdef struct Search:
    const Face* faces
    Face source
    double cutoff  # a lift is ignored if the cosh of its distance from the source is above this
    int* latest  # for each face, the last of its lifts that was kept
    NearLift* lifts
    Reached* heap
    int lift_count, lift_capacity, heap_count, heap_capacity
    int latest_loop
    bint is_out_of_memory

cdef bint begin(Search* search, const Face* faces, int count, Face source, int face) noexcept nogil
cdef void find_lifts(Search* search, const unsigned char* is_wanted, int wanted) noexcept nogil
cdef void find_loops(Search* search) noexcept nogil
cdef void end(Search* search) noexcept nogil
