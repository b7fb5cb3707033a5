"""Run a script, or a module after -m, as Python would; but in a copy of the warm process if the run has one.

Every job and kernel starts here, so this imports next to nothing. warm_process.py is the other end.
"""

import json
import os
import runpy
import signal
import socket
import sys

ADDRESS_VARIABLE = "PEERWATT_WARM_PROCESS"
STANDARD_STREAMS = [0, 1, 2]


def run_here(arguments: list[str]) -> None:
    if arguments[0] == "-m":
        sys.argv = arguments[1:]
        runpy.run_module(arguments[1], run_name="__main__", alter_sys=True)
    else:
        sys.argv = arguments
        runpy.run_path(arguments[0], run_name="__main__")


def _run_in_a_copy(address: str, arguments: list[str]) -> int | None:
    """Return the copy's exit status, or None if no copy was started. The copy is ended if this process is."""
    request = {"arguments": arguments, "folder": os.getcwd(), "environment": dict(os.environ)}  # noqa: PTH109
    with socket.socket(socket.AF_UNIX) as connection, connection.makefile() as replies:
        try:
            connection.connect(address)
            socket.send_fds(connection, [b" "], STANDARD_STREAMS)
            connection.sendall(json.dumps(request).encode() + b"\n")
            if not replies.readline():
                return None
        except OSError:
            return None
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Jupyter interrupts a kernel before it asks it to stop.
        return int(replies.readline() or 1)


if __name__ == "__main__":
    warm_address = os.environ.get(ADDRESS_VARIABLE)
    status = _run_in_a_copy(warm_address, sys.argv[1:]) if warm_address else None
    if status is None:
        run_here(sys.argv[1:])
    else:
        sys.exit(status)
