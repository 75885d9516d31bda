"""A process that imports the libraries once, and forks for each job. Most jobs would take longer to import than to run.

It only saves time: a job that cannot reach it, as on a cluster, runs by itself and writes the same bytes.
"""

import gc
import io
import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import threading
import traceback
from collections.abc import Mapping
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NoReturn

_ADDRESS = "JAVERT_WARM"
_LIBRARIES = (
    *("pandas", "pyarrow.parquet", "pyarrow.compute", "pandera.pandas", "scipy.stats", "sklearn.linear_model"),
    *("matplotlib.backends.backend_pdf", "fontTools.subset"),
    *("javert.profile", "javert.pipeline.runner"),
)
# Snakemake sets these for each job, but the libraries read them when they are imported.
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR")}
_servers: list[subprocess.Popen[bytes]] = []


def start(environment: Mapping[str, str]) -> None:
    """For the jobs that this process starts from now on. Only Linux can safely fork these libraries."""
    from tempfile import mkdtemp

    if sys.platform != "linux":
        return
    with suppress(OSError):
        address = str(Path(mkdtemp(prefix="javert-"), "socket"))  # in a folder that only this user can enter
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, address],
            env={**os.environ, **environment, **_ONE_THREAD},
            stdin=subprocess.PIPE,  # which closes when the run ends, however it ends
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        _servers.append(server)
        os.environ[_ADDRESS] = address


def delegate() -> int | None:
    """Have this job run in a fork, and return its exit status; None if no fork took it."""
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(os.environ[_ADDRESS])
            socket.send_fds(connection, [b"."], [0, 1, 2])
            connection.sendall(json.dumps([sys.argv, str(Path.cwd()), dict(os.environ)]).encode() + b"\n")
            if not connection.recv(1):
                return None
        except (KeyError, OSError):
            return None
        if status := connection.recv(1):
            return status[0]
    print("Error: The job was killed, perhaps for lack of memory.", file=sys.stderr, flush=True)
    return 128 + signal.SIGKILL


def _run_in_fork(connection: socket.socket) -> NoReturn:
    """Take on the waiting job's streams, arguments, folder and environment, and live no longer than it does."""
    from javert.pipeline.runner import main

    status = 1
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        for stream, descriptor in enumerate(socket.recv_fds(connection, 1, 3)[1]):
            os.dup2(descriptor, stream)
        sys.argv, folder, environment = json.loads(connection.makefile("rb").readline())
        os.chdir(folder)
        os.environ.update(environment)
        connection.sendall(b".")
        threading.Thread(target=lambda: (connection.recv(1), os._exit(1)), daemon=True).start()
        status = main()
    except BaseException:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            connection.sendall(bytes([status]))
        os._exit(status)


def _use_once() -> None:
    """These libraries finish setting themselves up on first use."""
    import numba
    from matplotlib.figure import Figure

    numba.njit(lambda: 0)()
    figure = Figure(figsize=(1, 1))
    figure.add_subplot()
    figure.savefig(io.BytesIO(), format="png")


def _serve(address: str) -> None:
    from select import select

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the jobs that wait for the forks take the interrupt
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so that finished forks need no waiting for
    gc.disable()
    for library in _LIBRARIES:
        import_module(library)
    _use_once()
    gc.freeze()
    with socket.socket(socket.AF_UNIX) as server:
        server.bind(address)
        server.listen(128)
        while sys.stdin not in select([sys.stdin, server], [], [])[0]:
            with server.accept()[0] as connection:
                if os.fork() == 0:
                    server.close()
                    _run_in_fork(connection)


if __name__ == "__main__":
    try:
        _serve(sys.argv[1])
    finally:
        shutil.rmtree(Path(sys.argv[1]).parent, ignore_errors=True)
        os._exit(0)
