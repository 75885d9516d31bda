import os
import subprocess
import sys

from javert.resources import PACKAGE

MODULE = """
from javert.jit import kernel

@kernel
def double(x):
    return 2 * x

print(double(21))
"""


def start(folder, **environment):
    environment = (
        os.environ | {"PYTHONPATH": str(PACKAGE.parent), "NUMBA_DEBUG_CACHE": "1", "NUMBA_CACHE_DIR": ""} | environment
    )
    return subprocess.Popen(
        [sys.executable, "-c", "import module"], cwd=folder, env=environment, stdout=subprocess.PIPE, text=True
    )


def test_jobs_that_start_together_compile_once(tmp_path):
    (tmp_path / "module.py").write_text(MODULE)
    printed = [process.communicate()[0] for process in [start(tmp_path) for _ in range(4)]]
    assert all(text.endswith("42\n") for text in printed)
    assert "".join(printed).count("data saved") == 1


def test_a_read_only_install_uses_the_users_cache_or_none(tmp_path):
    (tmp_path / "module.py").write_text(MODULE)
    (blocked := tmp_path / "__pycache__").write_text("a file in the folder's place stops even root from writing")
    cached = start(tmp_path, XDG_CACHE_HOME=str(tmp_path / "home"), HOME=str(tmp_path / "home")).communicate()[0]
    assert f"data saved to '{tmp_path / 'home'}" in cached
    assert cached.endswith("42\n")
    assert start(tmp_path, XDG_CACHE_HOME=str(blocked), HOME=str(blocked)).communicate()[0] == "42\n"
