"""The life of a rank: whatever goes wrong, every rank ends, after one message."""

import logging
import sys
import time
import traceback
from collections.abc import Callable

from mpi4py import MPI

from .interrupt import StopRequest
from .io.progress import say
from .parallel import Interrupted, RunError, one_thread_per_rank

INTERRUPTED = 130


def exit_status(work: Callable[[MPI.Comm, StopRequest], None]) -> int:
    comm, stop = MPI.COMM_WORLD, StopRequest()
    one_thread_per_rank()
    logging.disable(logging.INFO)  # the form compiler would list its every command
    try:
        work(comm, stop)
    except RunError as error:
        say(comm, f"tdp: error: {error}")
        # mpirun kills the others as soon as one rank fails, perhaps before rank 0 has spoken.
        comm.Barrier()
        return INTERRUPTED if isinstance(error, Interrupted) else 1
    except Exception as error:
        # If all ranks have failed alike, the first to wake speaks, and ends the others.
        time.sleep(min(comm.rank, 10) * 0.5)
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"rank {comm.rank} failed in {place.name} ({place.filename}:{place.lineno})"
        # Ctrl-C ends the form compiler too, which is no fault to report.
        reason, status = ("interrupted", INTERRUPTED) if stop() else (f"{where}: {error!r}", 1)
        print(f"tdp: error: {reason}", file=sys.stderr, flush=True)
    else:
        return 0
    # The other ranks may be waiting for this one.
    if comm.size > 1:
        comm.Abort(status)
    return status
