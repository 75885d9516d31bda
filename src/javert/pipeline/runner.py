"""Running the job that Snakemake describes, as JSON, on standard input."""

import gc
import json
import sys
import time
import traceback
import warnings
from contextlib import redirect_stderr, redirect_stdout, suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from javert.errors import InputError
from javert.io import conversions
from javert.io.records import installed_versions, peak_megabytes, record_path
from javert.io.write import NO_MEMORY, NO_ROOM, describe_os_error, write_json


def main() -> int:
    started, description = time.perf_counter(), json.loads(sys.stdin.buffer.read())
    log = Path(sys.argv[1])
    outputs = [path for paths in description["output"].values() for path in paths]
    record = {"rule": description["rule"], "source": description["source"], "outputs": outputs}
    try:
        # Recorded first, so that even a killed job's files are known to belong to this data source.
        write_json(record, record_path(log))
        record["versions"] = installed_versions()
        if error := _run_step(description, log):
            record["error"] = error
        record |= {"seconds": round(time.perf_counter() - started, 2), "peak_mb": round(peak_megabytes())}
        write_json(record, record_path(log))
    except InputError as error:
        return _give_up(str(error), record, log)
    except OSError as error:
        if error.errno not in NO_ROOM:
            raise
        return _give_up(describe_os_error(error), record, log)
    return 2 if "error" in record else 0


def _run_step(description: dict[str, Any], log: Path) -> str | None:
    """Run the step with its output in the log. Returns what was wrong with the input, if anything."""
    with log.open("w", encoding="utf-8", buffering=1) as file, redirect_stdout(file), redirect_stderr(file):
        print(f"{description['rule']} on {description['data_source']} data")
        try:
            warnings.filterwarnings("default", category=DeprecationWarning, module="javert")  # so that logs show them
            from javert.pipeline.job import Job

            step = import_module(f"javert.steps.{description['rule']}")
            gc.freeze()
            gc.set_threshold(20_000)
            gc.enable()
            conversions.keep_on_disk()
            step.run(Job(description))
        except InputError as error:
            print(f"Error: {error}")
            return str(error)
        except MemoryError:
            print(f"Error: {NO_MEMORY}")
            return f"In the rule {description['rule']}: {NO_MEMORY}"
        except Exception as error:
            if isinstance(error, OSError) and error.errno in NO_ROOM:
                print(f"Error: {describe_os_error(error)}")
            else:
                traceback.print_exc()
            raise
    return None


def _give_up(message: str, record: dict[str, Any], log: Path) -> int:
    """Report an error when the disk is full, by overwriting the job's record, which needs no new space."""
    with suppress(OSError):
        print(f"Error: {message}", file=sys.stderr, flush=True)
    brief = {name: record[name] for name in ("rule", "source", "outputs")}
    with suppress(OSError), record_path(log).open("r+b", buffering=0) as file:
        before = file.read()
        after = json.dumps(brief | {"error": message}).encode().ljust(len(before))
        file.seek(0)
        if file.write(after) < len(after):  # half a record would be worse than the old one
            file.seek(0)
            file.write(before)
            file.truncate()
    return 2
