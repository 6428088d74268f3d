"""Where the runs are made: here, on every core, or on a Dask cluster. Rows come as they finish."""

import os
import signal
import threading
import time
from collections.abc import Generator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool

from pipespec.spec.errors import Problem, SpecError
from pipespec.studies.plan import Run
from pipespec.studies.runner import Job, Row, rows_of

Batches = Generator[list[Row], None, None]
# A study that is over this soon is not worth starting processes for. It is also about the time for one batch.
_MOMENT = 0.1
_CONNECT_SECONDS = 10
# A cluster's worker may have several threads, and a runner serves one at a time.
_ONE_AT_A_TIME = threading.Lock()
_job: Job


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start(job: Job) -> None:
    global _job
    _job = job
    # The parent hears of an interruption, and stops the pool.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _in_pool(runs: Sequence[Run]) -> list[Row]:
    return rows_of(_job, runs)


def _on_worker(runs: Sequence[Run], job: Job) -> list[Row]:
    with _ONE_AT_A_TIME:
        return rows_of(job, runs)


def _trouble(place: str, message: str, remedy: str) -> SpecError:
    return SpecError([Problem(place, None, "", message, remedy)])


def _on_cores(job: Job, batches: list[Sequence[Run]], workers: int) -> Batches:
    pool = ProcessPoolExecutor(min(workers, len(batches), 61), initializer=_start, initargs=(job,))
    try:
        for done in as_completed([pool.submit(_in_pool, each) for each in batches]):
            yield done.result()
    except BrokenProcessPool:
        raise _trouble(job.file, "a worker process died", "try fewer workers") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _on_cluster(job: Job, runs: Sequence[Run], address: str) -> Batches:
    try:
        import distributed
    except ImportError:
        raise _trouble(address, "Dask is not installed", "run: pip install 'pipespec[dask]'") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise _trouble(
            address, "no Dask scheduler answers here", "check the address, as in tcp://host:8786"
        ) from None
    with client:
        size = min(len(runs) // (4 * max(len(client.nthreads()), 1)) + 1, 50)
        batches = [runs[first : first + size] for first in range(0, len(runs), size)]
        shared = client.submit(Job, job.text, job.file, job.files, job.version, pure=False)
        for done in distributed.as_completed(
            client.map(_on_worker, batches, job=shared, pure=False), loop=client.loop
        ):
            try:
                yield done.result()
            except (distributed.KilledWorker, ImportError, OSError) as error:
                raise _trouble(
                    address, f"a worker failed: {error}", "check that each has this version of pipespec"
                ) from None


def finished(job: Job, runs: Sequence[Run], workers: int | None, scheduler: str | None) -> Batches:
    if scheduler:
        yield from _on_cluster(job, runs, scheduler)
        return
    workers, started, done = workers or cores(), time.monotonic(), 0
    while done < len(runs) and (workers == 1 or time.monotonic() - started < _MOMENT):
        yield rows_of(job, runs[done : done + 1])
        done += 1
    size = max(done, 1)
    if batches := [runs[first : first + size] for first in range(done, len(runs), size)]:
        yield from _on_cores(job, batches, workers)
