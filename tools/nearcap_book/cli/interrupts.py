"""Ctrl-C that is heard even while compiled code runs."""

import os
import signal
import socket
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

MESSAGE = "\nInterrupted. The same command continues from here."
STATUS = 128 + signal.SIGINT
_GRACE_SECONDS = 2


@contextmanager
def without_delay(last_words: Callable[[], None] = lambda: None) -> Iterator[None]:
    """End the process if Ctrl-C has not ended the block in a moment.

    `last_words` is called first, from another thread.

    Python raises KeyboardInterrupt only once a decoder returns or a locked store is free. The
    store survives a kill, so nothing but the running batch is lost.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    reader, writer = socket.socketpair()
    writer.setblocking(False)
    has_ended = threading.Event()

    def watch() -> None:
        with reader:
            is_interrupted = bytes([signal.SIGINT]) in iter(lambda: reader.recv(1), b"")
        if is_interrupted and not has_ended.wait(_GRACE_SECONDS):
            try:
                last_words()
                print(MESSAGE, file=sys.stderr, flush=True)
            finally:
                os._exit(STATUS)

    threading.Thread(target=watch, daemon=True).start()
    usual = signal.set_wakeup_fd(writer.fileno())
    try:
        yield
    finally:
        has_ended.set()
        signal.set_wakeup_fd(usual)
        writer.close()
