"""A process that imports the libraries once for a whole run, and forks a copy of itself for each job and kernel.

Most jobs take less time than their imports. A copy has imported no model or study, so it runs today's source, and
shares no state with another job. Forking is safe on Linux alone; elsewhere, and on a cluster, jobs start as usual.
"""

import atexit
import gc
import json
import os
import select
import signal
import socket
import subprocess
import sys
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any, NoReturn

from peerwatt.pipeline import warm_libraries
from peerwatt.pipeline.warm_start import ADDRESS_VARIABLE, STANDARD_STREAMS, run_here

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_LONGEST_ADDRESS = 100
_POLL_S = 0.01
_Request = tuple[dict[str, Any], list[int]]
"""What a job is to run, and its standard streams."""


@contextmanager
def warm_process(expects_jobs: bool, for_papers: bool) -> Iterator[dict[str, str]]:
    """Keep one running, and yield the environment in which jobs find it.

    Unless it `expects_jobs`, it imports nothing until the first job asks. A comparison needs fewer libraries.
    """
    with tempfile.TemporaryDirectory(prefix="pw") as private:
        address = f"{private}/warm"
        if sys.platform != "linux" or len(os.fsencode(address)) > _LONGEST_ADDRESS:
            yield dict(os.environ)
            return
        with socket.socket(socket.AF_UNIX) as listener:
            listener.bind(address)
            listener.listen(socket.SOMAXCONN)
            # Jobs are one thread each, as under Snakemake, and notebooks choose their own way to show figures.
            environment = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"} | _ONE_THREAD
            environment["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"  # Else the kernel's debugger warns on import.
            command = [sys.executable, "-P", "-m", __name__, json.dumps([listener.fileno(), expects_jobs, for_papers])]
            process = subprocess.Popen(command, env=environment, pass_fds=[listener.fileno()], stdin=subprocess.PIPE)
        with process:
            try:
                yield os.environ | {ADDRESS_VARIABLE: address}
            finally:
                process.terminate()


def _is_kernel(request: dict[str, Any]) -> bool:
    return bool(request["arguments"][:2] == ["-m", "ipykernel_launcher"])


def _leave(status: list[int]) -> None:
    """End the copy after its other exit handlers have run, without waiting while Python unloads the libraries."""
    with suppress(Exception):
        sys.stdout.flush()
        sys.stderr.flush()
    os._exit(status[0])


def _become_the_job(request: dict[str, Any], streams: list[int]) -> int:
    """Give this copy what a Python that had just started would have, run the job, and return its exit status."""
    try:
        gc.enable()
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        for stream, standard in zip(streams, STANDARD_STREAMS, strict=True):
            os.dup2(stream, standard)
        os.chdir(request["folder"])
        os.environ.clear()
        os.environ.update(request["environment"])
        import_module("numpy.random").seed()  # Else all copies would draw alike. Python's own `random` sees to itself.
        if _is_kernel(request):  # A kernel sets this before the import.
            import_module("matplotlib").rcParams["backend"] = "module://matplotlib_inline.backend_inline"
        run_here(request["arguments"])
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else int(stop.code is not None)
    except BaseException:
        traceback.print_exc()
        return 1
    return 0


def _start_job(
    listener: socket.socket, jobs: dict[socket.socket, int], libraries: warm_libraries.WarmLibraries
) -> _Request | None:
    """Fork a copy for the job that is asking. Only in the copy does this return the request."""
    connection, _ = listener.accept()
    try:
        _, streams, _, _ = socket.recv_fds(connection, 1, len(STANDARD_STREAMS))
        with connection.makefile("rb") as lines:
            request = json.loads(lines.readline())
        connection.sendall(b"started\n")
    except (OSError, ValueError):  # It was ended while it waited.
        connection.close()
        return None
    libraries.load_for(request["arguments"][0], _is_kernel(request))
    if (pid := os.fork()) == 0:
        for inherited in (listener, connection, *jobs):
            inherited.close()
        return request, streams
    for stream in streams:
        os.close(stream)
    jobs[connection] = pid
    return None


def _end(jobs: dict[socket.socket, int]) -> NoReturn:
    for pid in jobs.values():
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    os._exit(0)  # Nothing here needs saving, and the run would wait while Python unloads the libraries.


def _serve(listener: socket.socket, expects_jobs: bool, for_papers: bool) -> _Request:
    """Start jobs and report their ends, until the run ends. A job whose caller has gone is ended too.

    This returns only in a copy, with the job that the copy is to run.
    """
    jobs: dict[socket.socket, int] = {}
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: _end(jobs))
    os.environ["JPY_PARENT_PID"] = str(os.getpid())  # A kernel ends when this process does.
    libraries = warm_libraries.WarmLibraries(for_papers)
    try:
        while True:
            is_loading = expects_jobs and bool(libraries.waiting)
            patience_s = 0 if is_loading else _POLL_S if jobs else None
            ready, _, _ = select.select([sys.stdin, listener, *jobs], [], [], patience_s)
            if sys.stdin in ready:
                break
            for connection, pid in list(jobs.items()):
                if connection in ready:
                    os.kill(pid, signal.SIGKILL)
                ended, status = os.waitpid(pid, os.WNOHANG)
                if ended:
                    with suppress(OSError), connection:
                        connection.sendall(b"%d\n" % abs(os.waitstatus_to_exitcode(status)))
                    del jobs[connection]
            if listener in ready:
                expects_jobs = True
                if request := _start_job(listener, jobs, libraries):
                    return request
            elif is_loading:
                libraries.load_next()
    except Exception:
        traceback.print_exc()
    _end(jobs)


if __name__ == "__main__":
    descriptor, *options = json.loads(sys.argv[1])
    exit_status = [1]
    atexit.register(_leave, exit_status)  # It is the first, and so runs last.
    exit_status[0] = _become_the_job(*_serve(socket.socket(fileno=descriptor), *options))
