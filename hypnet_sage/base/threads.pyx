"""
Running a compiled loop, whose items are independent, on ``limits.threads`` cores.

The loop is cut into pieces that do not depend on the number of threads, so no result does either.

The threads are those of the system, and end with the loop. Python's own would not do, since Python
collects garbage in whichever thread is running, and PARI crashes if one of its objects is freed in
another thread than its own. OpenMP's would hang in a process that Sage has forked. A new thread
inherits the processor's rounding mode, so one check of that serves them all.
"""

from cpython.exc cimport PyErr_CheckSignals
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from posix.signal cimport SIG_SETMASK, sigfillset, sigset_t

from hypnet_sage.base.arguments import whole_number
from hypnet_sage.base.limits import limits

cdef extern from "<pthread.h>" nogil:
    ctypedef struct pthread_t:
        pass
    int pthread_create(pthread_t*, void* attributes, void* (*run)(void*) noexcept nogil, void*)
    int pthread_join(pthread_t, void** result)
    int pthread_sigmask(int how, const sigset_t* blocked, sigset_t* earlier)

cdef extern from * nogil:
    """
    #define hypnet_fetch_and_add(counter, step) __atomic_fetch_add(counter, step, __ATOMIC_RELAXED)
    """
    # This adds to a counter and returns its old value, in one step that no other thread can split.
    Py_ssize_t fetch_and_add "hypnet_fetch_and_add"(Py_ssize_t* counter, Py_ssize_t step) noexcept

cdef struct Loop:
    Task task
    void* data
    Py_ssize_t count, piece
    Py_ssize_t taken  # the items before this one have been given to some thread


cdef Py_ssize_t do_next_piece(Loop* loop) noexcept nogil:
    """Do the first piece that no thread has taken, and return its end, or 0 if there is none."""
    cdef Py_ssize_t start = fetch_and_add(&loop.taken, loop.piece)
    if start >= loop.count:
        return 0
    cdef Py_ssize_t stop = min(start + loop.piece, loop.count)
    loop.task(loop.data, start, stop)
    return stop


cdef void* do_all_pieces(void* loop) noexcept nogil:
    while do_next_piece(<Loop*> loop):
        pass
    return NULL


cdef Py_ssize_t start_threads(Loop* loop, pthread_t* threads, Py_ssize_t wanted) noexcept:
    """
    Start as many of the wanted threads as the system allows, and return their number.

    They are deaf to signals, since Sage's handlers must run in the thread that runs Python.
    """
    cdef sigset_t every_signal, earlier
    cdef Py_ssize_t started = 0
    sigfillset(&every_signal)
    pthread_sigmask(SIG_SETMASK, &every_signal, &earlier)
    while started < wanted and pthread_create(&threads[started], NULL, do_all_pieces, loop) == 0:
        started += 1
    pthread_sigmask(SIG_SETMASK, &earlier, NULL)
    return started


cdef int in_parallel(
    Task task, void* data, Py_ssize_t count, Py_ssize_t piece, report=None
) except -1:
    """
    Run a task on the items from 0 up to ``count``, in pieces of ``piece`` items.

    The calling thread works too. After each of its pieces it lets Ctrl-C act, and calls ``report``
    with about the number of items that are done. No thread outlives the call, even after an error.
    """
    cdef Loop loop = Loop(task, data, count, piece, 0)
    cdef Py_ssize_t pieces = (count + piece - 1) // piece
    cdef Py_ssize_t wanted = min(whole_number(limits.threads, "limits.threads", 1), pieces) - 1
    cdef pthread_t* threads = <pthread_t*> PyMem_Malloc(max(wanted, 0) * sizeof(pthread_t))
    cdef Py_ssize_t k, done, started = 0
    if threads and wanted > 0:
        started = start_threads(&loop, threads, wanted)
    try:
        while True:
            with nogil:
                done = do_next_piece(&loop)
            if not done:
                return 0
            PyErr_CheckSignals()
            if report is not None:
                report(done)
    finally:
        fetch_and_add(&loop.taken, count)  # This leaves no piece to take.
        with nogil:
            for k in range(started):
                pthread_join(threads[k], NULL)
        PyMem_Free(threads)
