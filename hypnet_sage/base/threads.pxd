# The declarations of threads.pyx.

# A task does the items of a loop from ``start`` up to ``stop``, on whatever ``data`` points to.
ctypedef void (*Task)(void* data, Py_ssize_t start, Py_ssize_t stop) noexcept nogil

cdef int in_parallel(Task task, void* data, Py_ssize_t count, Py_ssize_t piece, report=*) except -1
