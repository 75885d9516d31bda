"""What every rule's shell command runs: python -m javert.steps LOG <<< JOB."""

import gc
import os

from javert.pipeline.delegate import delegate

if __name__ == "__main__":
    if (status := delegate()) is None:
        # Collecting garbage among freshly imported modules, and tearing them down, is a third of a short job.
        gc.disable()
        from javert.pipeline.runner import main

        status = main()
    os._exit(status)
