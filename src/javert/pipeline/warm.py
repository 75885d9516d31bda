"""A process that imports the libraries once, and forks for each job. Most jobs would take longer to import than to run.

It only saves time: a job that cannot reach it, as on a cluster, runs by itself and writes the same bytes.
"""

import gc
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
from select import select
from tempfile import mkdtemp
from typing import NoReturn

from javert.pipeline.delegate import ADDRESS

_LIBRARIES = (
    "pandas pyarrow.parquet pyarrow.compute pandera.pandas scipy.stats sklearn.linear_model "
    "matplotlib.backends.backend_pdf fontTools.subset statsmodels.regression.linear_model "
    "javert.pipeline.runner javert.pipeline.job javert.study.variants javert.exhibits.registry"
)
# Snakemake sets these for each job, but the libraries read them when they are imported.
ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR")}
# Each bootstrap draw needs the same large arrays. Without this, glibc returns them to the system after every one.
_KEEP_MEMORY = {"MALLOC_ARENA_MAX": "1", "MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**28)}
_servers: list[subprocess.Popen[bytes]] = []


def start(environment: Mapping[str, str]) -> None:
    """Start the process, for all later jobs of this run. Only Linux can safely fork these libraries."""
    if sys.platform != "linux" or ADDRESS in os.environ:  # set to nothing, it turns the forking off
        return
    with suppress(OSError):
        address = str(Path(mkdtemp(prefix="javert-"), "socket"))  # in a folder that only this user can enter
        server = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, address],
            env={**_KEEP_MEMORY, **os.environ, **environment, **ONE_THREAD},
            stdin=subprocess.PIPE,  # which closes when the run ends, however it ends
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        _servers.append(server)
        os.environ[ADDRESS] = address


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


def _use_once(folder: Path) -> None:
    """Use each library once, since they set themselves up on first use, and every fork would repeat that."""
    import numba
    import pandas as pd
    import pandera.pandas as pandera

    from javert.exhibits.canvas import save_figure
    from javert.exhibits.marks import Drawing, Panel
    from javert.profile.load import find_profile, load_profile

    numba.njit(lambda: 0)()
    pandera.DataFrameSchema({"d": pandera.Column(checks=pandera.Check.isin([0]))}).validate(pd.DataFrame({"d": [0]}))
    load_profile(find_profile(None))
    save_figure(Drawing([Panel("Title")]), "Title", True, [folder / "first.pdf", folder / "first.png"])


def _serve(address: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the jobs that wait for the forks take the interrupt
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so that finished forks need no waiting for
    gc.disable()
    for library in _LIBRARIES.split():
        import_module(library)
    _use_once(Path(address).parent)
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
