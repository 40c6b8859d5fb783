# The declarations of containers.pyx, and the operations that are frequent enough to be inline.

cimport cython
from cpython.mem cimport PyMem_Realloc

cdef enum:
    MISSING = -2147483647  # the value in an empty entry of a table

cdef struct Waiting:  # an entry of a queue of faces
    int face
    unsigned int number

cdef struct Entry:
    int a, b, c
    int value


cdef inline void* resized(void* block, size_t size) except NULL:
    """Reallocate a block of memory. If that raises MemoryError, the old block is still valid."""
    block = PyMem_Realloc(block, size)
    if not block:
        raise MemoryError
    return block


@cython.final
cdef class Stack:
    cdef int* items
    cdef size_t count, capacity

    cdef inline int push(self, int item) except -1:
        if self.count == self.capacity:
            self.grow()
        self.items[self.count] = item
        self.count += 1
        return 0

    cdef inline int pop(self) noexcept:
        self.count -= 1
        return self.items[self.count]

    cdef int grow(self) except -1


@cython.final
cdef class FaceQueue:
    cdef int* ring  # entry k is at k & mask, for k from first up to last
    cdef unsigned int first, last, mask
    cdef unsigned int* latest  # for each face, the k of its only entry that is not stale
    cdef int faces

    cdef inline int update(self, int face, bint wanted) except -1:
        """Remove a face from the queue if it is there, and put it at the back if it is wanted."""
        if face >= self.faces or self.last - self.first == self.mask:
            self.grow(face)
        self.ring[self.last & self.mask], self.latest[face] = face, self.last
        self.last += wanted
        return 0

    cdef inline int take(self, Waiting* batch, int most) noexcept:
        """Move up to so many entries that are not stale from the front, and count them."""
        cdef int count = 0
        while count < most and self.first != self.last:
            batch[count] = Waiting(self.ring[self.first & self.mask], self.first)
            count += not self.is_stale(batch[count])
            self.first += 1
        return count

    cdef inline bint is_stale(self, Waiting entry) noexcept:
        """Return whether the face of an entry has been updated since the entry was made."""
        return self.latest[entry.face] != entry.number

    cdef int grow(self, int face) except -1


@cython.final
cdef class Table:
    cdef Entry* entries
    cdef size_t mask, count

    cdef inline Entry* slot(self, int a, int b, int c) noexcept nogil:
        """Return the entry of a key, or the empty one where it would go."""
        cdef unsigned long long mixed = (
            <unsigned int> a * 0x9E3779B97F4A7C15ULL
            + <unsigned int> b * 0xC2B2AE3D27D4EB4FULL
            + <unsigned int> c * 0x165667B19E3779F9ULL
        )
        cdef size_t at = (mixed >> 32) & self.mask
        cdef Entry* entry = &self.entries[at]
        while entry.value != MISSING and (entry.a != a or entry.b != b or entry.c != c):
            at = (at + 1) & self.mask
            entry = &self.entries[at]
        return entry

    cdef int put(self, int a, int b, int c, int value) except -1
    cdef int allocate(self, size_t slots) except -1
