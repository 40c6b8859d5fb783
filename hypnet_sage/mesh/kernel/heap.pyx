"""A binary heap of integers with real keys, for loops that cannot afford Python's ``heapq``."""

cimport cython
from cpython.mem cimport PyMem_Free

from hypnet_sage.mesh.kernel.containers cimport resized


cdef inline bint precedes(Keyed a, Keyed b) noexcept:
    return a.key < b.key or (a.key == b.key and a.item < b.item)


@cython.final
cdef class Heap:
    """It gives back the least key first, and of equal keys the least item."""

    def __dealloc__(self):
        PyMem_Free(self.entries)

    cdef int push(self, double key, int item) except -1:
        cdef Keyed entry = Keyed(key, item)
        cdef size_t hole = self.count
        cdef size_t larger = 2 * self.count + 64
        if self.count == self.capacity:
            self.entries = <Keyed*> resized(self.entries, larger * sizeof(Keyed))
            self.capacity = larger
        while hole > 0 and precedes(entry, self.entries[(hole - 1) // 2]):
            self.entries[hole] = self.entries[(hole - 1) // 2]
            hole = (hole - 1) // 2
        self.entries[hole] = entry
        self.count += 1
        return 0

    cdef Keyed pop(self) noexcept:
        """Remove the first entry and return it. The heap must not be empty."""
        self.count -= 1
        cdef Keyed first = self.entries[0]
        cdef Keyed last = self.entries[self.count]
        cdef size_t hole = 0, child = 1
        while child < self.count:
            if child + 1 < self.count and precedes(self.entries[child + 1], self.entries[child]):
                child += 1
            if not precedes(self.entries[child], last):
                break
            self.entries[hole] = self.entries[child]
            hole = child
            child = 2 * hole + 1
        self.entries[hole] = last
        return first
