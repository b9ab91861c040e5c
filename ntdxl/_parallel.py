"""One way to run many tasks: in this process, in a local pool, or on a Dask cluster.

A task and its result travel by pickle, so a worker needs no shared disk.
"""

import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any, TypeVar

from ntdxl._errors import InputError

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_MOST_WINDOWS_WORKERS = 61
_SECONDS_TO_ANSWER = 10
_SECONDS_WITHOUT_WORKERS = 30
_KEPT = "Finished work is kept"
_at_work = threading.Semaphore(0)
"""In a worker: free during a task, when the process can end without leaving half a message."""


class Workers:
    """Runs tasks in this process."""

    def run(self, work: Callable[[Task], Outcome], tasks: Iterable[Task]) -> Iterator[tuple[Task, Outcome]]:
        """Yield each task with its outcome, in any order, holding only a few at a time."""
        return ((task, work(task)) for task in tasks)


class _Elsewhere(Workers):
    """Runs tasks on an executor. Those left unfinished end when it closes."""

    def __init__(self, executor: Executor, count: int) -> None:
        self._executor, self._count = executor, count

    def run(self, work: Callable[[Task], Outcome], tasks: Iterable[Task]) -> Iterator[tuple[Task, Outcome]]:
        waiting = iter(tasks)
        running: dict[Future[Outcome], Task] = {}
        try:
            while True:
                for task in islice(waiting, 3 * self._count - len(running)):
                    running[self._submit(work, task)] = task
                if not running:
                    return
                done = wait(running, timeout=1, return_when=FIRST_COMPLETED).done
                if not done:
                    self._check()
                # What is finished goes before what failed, so that it is kept.
                for future in sorted(done, key=lambda one: one.cancelled() or bool(one.exception())):
                    yield running.pop(future), future.result()
        except Exception as error:
            self._explain(error)
            raise

    def _submit(self, work: Callable[[Task], Outcome], task: Task) -> Future[Outcome]:
        return self._executor.submit(work, task)

    def _check(self) -> None:
        """Raise InputError if to wait longer is of no use."""

    def _explain(self, error: Exception) -> None:
        """Raise InputError if the workers are at fault, and not the task."""


class _Pool(_Elsewhere):
    def _submit(self, work: Callable[[Task], Outcome], task: Task) -> Future[Outcome]:
        with _interrupts_held():  # This may start a process.
            return self._executor.submit(_stoppable, work, task)

    def _explain(self, error: Exception) -> None:
        if isinstance(error, BrokenExecutor):
            raise InputError(
                f"A worker stopped, perhaps for lack of memory. {_KEPT}: "
                "run the command again with a smaller --jobs."
            ) from error


class _Cluster(_Elsewhere):
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._where = client, f"--scheduler {address}"
        self._workers_seen = time.monotonic()
        if not (threads := self._threads()):
            raise InputError(f"{self._where}: it has no workers. Start `dask worker`.")
        super().__init__(client.get_executor(pure=False), threads)

    def _threads(self) -> int:
        if self._client.status == "running":
            with suppress(Exception):  # Dask has many ways to say that nothing answered.
                asked = self._client.sync(self._client.scheduler.ncores, callback_timeout=_SECONDS_TO_ANSWER)
                return int(sum(asked.values()))
        raise self._lost("the scheduler was lost")

    def _check(self) -> None:
        if self._threads():
            self._workers_seen = time.monotonic()
        elif time.monotonic() - self._workers_seen > _SECONDS_WITHOUT_WORKERS:
            raise self._lost("all its workers were lost")

    def _explain(self, error: Exception) -> None:
        from distributed import KilledWorker

        if isinstance(error, InputError):
            return
        self._threads()
        if isinstance(error, CancelledError):
            raise self._lost("the scheduler was lost or restarted") from error
        if isinstance(error, KilledWorker):
            raise self._lost("its workers keep stopping, perhaps for lack of memory or of ntdxl") from error

    def _lost(self, cause: str) -> InputError:
        return InputError(f"{self._where}: {cause}. {_KEPT}: mend the cluster, and run the command again.")


@contextmanager
def start_workers(
    jobs: int | None = None, scheduler: str | None = None, most: int = _MOST_WINDOWS_WORKERS
) -> Iterator[Workers]:
    """`jobs` local processes (all cores by default) up to `most`, or the cluster at `scheduler`."""
    count = min(jobs or _cores(), most, _MOST_WINDOWS_WORKERS)
    if not scheduler and count == 1:
        yield Workers()
        return
    with _cluster(scheduler) if scheduler else _pool(count) as workers:
        yield workers


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def _pool(count: int) -> Iterator[Workers]:
    from concurrent.futures import ProcessPoolExecutor  # xlwings Lite has none, and needs none.

    # Spawning is the only start method that every system has, so all behave alike.
    context = multiprocessing.get_context("spawn")
    theirs, lifeline = context.Pipe(duplex=False)
    with _interrupts_held():
        pool = ProcessPoolExecutor(count, context, initializer=_follow_parent, initargs=(theirs,))
    try:
        yield _Pool(pool, count)
    finally:
        with _interrupts_held():
            lifeline.close()
            pool.shutdown()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Ctrl+C waits until the block ends, and never reaches a process that starts in it."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed: list[int] = []
    usual = signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
    _shield_children(True)
    try:
        yield
    finally:
        _shield_children(False)
        signal.signal(signal.SIGINT, usual)
    if pressed:
        signal.raise_signal(signal.SIGINT)


def _shield_children(on: bool) -> None:
    """A new process inherits this, so it holds while that one is still loading Python."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, on)
    else:
        signal.pthread_sigmask(signal.SIG_BLOCK if on else signal.SIG_UNBLOCK, {signal.SIGINT})


def _follow_parent(lifeline: Any) -> None:
    """Leave Ctrl+C to the parent, and stop when it lets go of the lifeline or is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def stop_with_parent() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        parent = multiprocessing.parent_process()
        while parent and parent.is_alive():
            if _at_work.acquire(timeout=0.1):
                break
        os._exit(1)

    threading.Thread(target=stop_with_parent, daemon=True).start()


def _stoppable(work: Callable[[Task], Outcome], task: Task) -> Outcome:
    _at_work.release()
    try:
        return work(task)
    finally:
        _at_work.acquire()


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            '--scheduler needs Dask. In ntdxl\'s folder, run: pip install ".[cluster]"'
        ) from error
    try:
        client = Client(address, timeout=_SECONDS_TO_ANSWER, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"--scheduler {address}: no Dask scheduler answered. "
            "Use the address that `dask scheduler` printed."
        ) from error
    logging.disable()  # Dask would log a lost connection as a traceback, beside our one line.
    try:
        yield _Cluster(client, address)
    finally:
        with _interrupts_held(), suppress(Exception):  # A lost scheduler cannot say goodbye.
            client.close(timeout=3)
        logging.disable(logging.NOTSET)
