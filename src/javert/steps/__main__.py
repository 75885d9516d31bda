"""Run the job that Snakemake describes, as JSON, on standard input."""

import gc
import json
import os
import resource
import sys
import time
import traceback
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module
from pathlib import Path

from javert.errors import InputError
from javert.io.records import record_path
from javert.io.write import write_json


def main() -> int:
    started, description = time.perf_counter(), json.loads(sys.stdin.buffer.read())
    log, status = Path(sys.argv[1]), 0
    outputs = [path for paths in description["output"].values() for path in paths]
    record = {"rule": description["rule"], "source": description["source"], "outputs": outputs}
    # Recorded first, so that even a killed job's files are known to belong to this data source.
    write_json(record, record_path(log))
    with log.open("w", encoding="utf-8", buffering=1) as file, redirect_stdout(file), redirect_stderr(file):
        print(f"{description['rule']} on {description['data_source']} data")
        try:
            from javert.pipeline.job import Job

            step = import_module(f"javert.steps.{description['rule']}")
            gc.freeze()
            gc.set_threshold(20_000)
            gc.enable()
            step.run(Job(description))
        except InputError as error:
            status, record["error"] = 2, str(error)
            print(f"Error: {error}")
        except Exception:
            traceback.print_exc()
            raise
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    write_json(
        record | {"seconds": round(time.perf_counter() - started, 2), "peak_mb": round(peak)},
        record_path(log),
    )
    return status


if __name__ == "__main__":
    # For a short job, collecting garbage among freshly imported modules, and tearing them down, is a third of the time.
    gc.disable()
    os._exit(main())
