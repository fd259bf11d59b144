"""The parent's end of one worker: starts the process, sends it racks and reads its pipes.

Each pipe has a thread that does nothing but move messages to or from a queue without a size limit.
So neither side waits on a full pipe, however slow the parent's log or progress callback is.
"""

import contextlib
import logging
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

from shelfdesk.model.planogram import Planogram
from shelfdesk.solve.options import SolveOptions
from shelfdesk.solve.parallel.messages import ParentMessage, RackTask, TeamMessage
from shelfdesk.solve.results import RackResult

WORKER_FLAG = "--solver-process"
"""The desktop bundle has no Python to start, so it starts itself with this argument."""
MAX_ERROR_LINES = 500
"""How many lines of one worker's standard error are passed on. The rest are read and dropped."""
_MAX_LINE_BYTES = 4000
_LOW_PRIORITY = 10

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class ErrorLine:
    """A line that a worker wrote to standard error."""

    text: str


@dataclass(frozen=True)
class WorkerExit:
    """A worker's last message: its process has ended."""

    code: int


WorkerMessage = RackResult | TeamMessage | logging.LogRecord | ErrorLine | WorkerExit
MessageQueue = queue.SimpleQueue[tuple["WorkerProcess", WorkerMessage]]


def worker_command() -> list[str]:
    """The command line that starts a worker."""
    if getattr(sys, "frozen", False):
        return [sys.executable, WORKER_FLAG]
    return [sys.executable, "-P", "-m", "shelfdesk.solve.parallel.worker"]


class WorkerProcess:
    """A child process that solves one rack at a time. All that it sends goes to `messages`."""

    has_low_priority: ClassVar[bool] = False
    """The window sets this, so that dragging stays smooth while a solve uses every core."""

    def __init__(self, messages: MessageQueue) -> None:
        self.result = RackResult(rack="")
        """The latest result for its rack."""
        self.task: RackTask | None = None
        """Its latest rack."""
        self.started: float | None = None
        """When it began that rack, by `time.perf_counter`."""
        if sys.platform == "win32":
            flags = subprocess.CREATE_NO_WINDOW
            flags |= subprocess.BELOW_NORMAL_PRIORITY_CLASS * self.has_low_priority
        else:
            flags = 0
        self.process = subprocess.Popen(
            worker_command(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
            # Ctrl+C is for the parent, which keeps the best plan. `setsid` would do that too, but
            # Linux would then give the worker an equal share of the cores, whatever its priority.
            process_group=None if sys.platform == "win32" else 0,
            creationflags=flags,
        )
        if self.has_low_priority and sys.platform != "win32":
            with contextlib.suppress(OSError):  # it has ended, or has a still lower priority
                os.setpriority(os.PRIO_PROCESS, self.process.pid, _LOW_PRIORITY)
        self._messages = messages
        self._outgoing: queue.SimpleQueue[ParentMessage | None] = queue.SimpleQueue()
        self._error_thread = threading.Thread(target=self._read_errors, daemon=True)
        self._reply_thread = threading.Thread(target=self._read_until_exit, daemon=True)
        self._error_thread.start()
        self._reply_thread.start()
        threading.Thread(target=self._write_messages, daemon=True).start()

    def assign(self, planogram: Planogram, options: SolveOptions) -> None:
        """Send the worker its next rack."""
        self.result, self.started = RackResult(rack=planogram.rack.name), None
        self.task = RackTask(planogram, options)
        self.send(self.task)

    def send(self, message: ParentMessage) -> None:
        """Send the worker a message, without waiting."""
        self._outgoing.put(message)

    @property
    def seconds(self) -> float:
        """How long it has worked on its rack."""
        return 0.0 if self.started is None else time.perf_counter() - self.started

    def kill(self) -> None:
        """End the process, without waiting for it."""
        self.process.kill()
        self._outgoing.put(None)

    def join(self, timeout: float) -> None:
        """Wait until the last message of a killed worker is in the queue."""
        self._reply_thread.join(timeout)

    def _write_messages(self) -> None:
        assert self.process.stdin is not None
        # A worker that is still running ends when this pipe is closed.
        with self._logging_failure(), self.process.stdin as to_child:
            while (message := self._outgoing.get()) is not None:
                to_child.write(pickle.dumps(message))
                to_child.flush()

    def _read_until_exit(self) -> None:
        assert self.process.stdout is not None
        with self._logging_failure(), self.process.stdout as from_child:
            while True:
                self._messages.put((self, pickle.load(from_child)))
        self._outgoing.put(None)
        self._error_thread.join()
        self._messages.put((self, WorkerExit(self.process.wait())))

    @contextlib.contextmanager
    def _logging_failure(self) -> Iterator[None]:
        try:
            yield
        except (EOFError, OSError, pickle.UnpicklingError):
            pass  # The process has ended. The pool knows whether that was expected.
        except Exception:
            _log.exception("Rack %s could not be passed to or from the solver", self.result.rack)

    def _read_errors(self) -> None:
        assert self.process.stderr is not None
        with self.process.stderr as errors:
            for count, line in enumerate(iter(partial(errors.readline, _MAX_LINE_BYTES), b"")):
                if count < MAX_ERROR_LINES and line.strip():
                    text = line.decode(errors="backslashreplace").rstrip()
                    self._messages.put((self, ErrorLine(text)))
                elif count == MAX_ERROR_LINES:
                    self._messages.put((self, ErrorLine("(further lines are left out)")))
