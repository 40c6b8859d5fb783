# The declarations of heap.pyx.

cimport cython

cdef struct Keyed:
    double key
    int item


@cython.final
cdef class Heap:
    cdef Keyed* entries
    cdef size_t count, capacity

    cdef int push(self, double key, int item) except -1
    cdef Keyed pop(self) noexcept
