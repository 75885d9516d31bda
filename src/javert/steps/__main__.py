"""What every rule's shell command runs: python -m javert.steps LOG <<< JOB."""

import gc
import os

from javert.pipeline.delegate import delegate

if __name__ == "__main__":
    if (status := delegate()) is None:
        # Garbage collection during imports and cleanup at exit take a third of a short job's time, so skip both.
        gc.disable()
        from javert.pipeline.runner import main

        status = main()
    os._exit(status)
