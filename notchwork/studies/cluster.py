"""Runs jobs on a Dask cluster. Each of its threads keeps a child process, as local runs do."""

import threading
from collections.abc import Generator, Mapping

from fem.refinement.limits import available_memory
from notchwork.inputs.errors import InputError, quoted
from notchwork.studies.store import code_version
from notchwork.studies.worker import Job, Record, Worker, failure

_WORKERS: dict[int, Worker] = {}


def _run_remotely(job: Job, version: str) -> Record:
    from distributed import get_worker

    if version != code_version():
        return failure("the cluster has another version of Notchwork or Gmsh; install the same")
    thread = threading.get_ident()
    if thread not in _WORKERS:
        host = get_worker()
        memory = host.memory_manager.memory_limit or available_memory()
        _WORKERS[thread] = Worker(1, memory / host.state.nthreads)
    (record,) = _WORKERS[thread].run([job])
    return record


def run_jobs(jobs: Mapping[str, Job], address: str) -> Generator[dict[str, Record]]:
    """Run `jobs` through the Dask scheduler at `address`; yield records by key as they finish.

    The jobs of a lost worker go to the others.
    """
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask; in Notchwork's folder, run: pip install '.[cluster]'"
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"scheduler is {quoted(address)}, and none answers there ({error}); "
            "start one with `dask scheduler`, and give the address that it prints"
        ) from None
    with client:
        futures = client.map(_run_remotely, list(jobs.values()), version=code_version(), pure=False)
        keys = dict(zip(futures, jobs, strict=True))
        for future in as_completed(futures, loop=client.loop):
            try:
                record = future.result()
            except Exception as error:  # whatever went wrong there, it is this row's story
                record = failure(f"the cluster lost it ({type(error).__name__}: {error})")
            yield {keys[future]: record}
