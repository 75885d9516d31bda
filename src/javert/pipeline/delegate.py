"""A job's side of the process in warm.py. Every job imports this, so it imports little."""

import json
import os
import socket
import sys

ADDRESS = "JAVERT_WARM"
_KILLED = 137  # as a shell reports it


def delegate() -> int | None:
    """Have this job run in a fork, and return its exit status; None if no fork took it."""
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(os.environ[ADDRESS])
            socket.send_fds(connection, [b"."], [0, 1, 2])
            connection.sendall(json.dumps([sys.argv, os.getcwd(), dict(os.environ)]).encode() + b"\n")  # noqa: PTH109
            if not connection.recv(1):
                return None
        except (KeyError, OSError):
            return None
        if status := connection.recv(1):
            return status[0]
    print("Error: The job was killed, perhaps for lack of memory.", file=sys.stderr, flush=True)
    return _KILLED
