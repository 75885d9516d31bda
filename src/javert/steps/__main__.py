"""What every rule's shell command runs: python -m javert.steps LOG <<< JOB."""

import gc
import os

from javert.pipeline import warm

if (status := warm.delegate()) is None:
    # For a short job, collecting garbage among freshly imported modules, and tearing them down, is a third of the time.
    gc.disable()
    from javert.pipeline.runner import main

    status = main()
os._exit(status)
