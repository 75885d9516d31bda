"""`javert run`, forked from a process that has imported its libraries. They take most of a short run's time.

Each line of input is [folder, arguments, the file for what is printed]. The answer is a line with the exit status.
"""

import gc
import json
import os
import runpy
import sys

import snakemake.cli
import snakemake.report

import javert.audit.check.input_check
import javert.cli.main
import javert.pipeline.plan
import javert.profile


def run_module_here(python, command):
    """In place of `os.execv`, by which `javert run` becomes `python -m snakemake`."""
    sys.argv = command[2:]
    runpy.run_module(command[2], run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    snakemake.cli.get_argument_parser()
    javert.profile.load_profile(javert.profile.find_profile(None))
    gc.freeze()
    for line in sys.stdin:
        folder, arguments, printed = json.loads(line)
        if (child := os.fork()) == 0:
            os.chdir(folder)
            os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
            os.dup2(os.open(printed, os.O_WRONLY | os.O_APPEND), 1)
            os.dup2(1, 2)
            os.execv = run_module_here
            sys.exit(javert.cli.main.main(["run", *arguments]))
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
