import json
import os
import subprocess
import sys

import pytest

from support import ROOT


@pytest.fixture(scope="session")
def capped():
    """Calls a function of this folder's modules under the caps, and gives what it returns."""
    pytest.importorskip("resource", reason="this system has no caps on a process's memory and time")
    # Each thread reserves address space, so on a machine of many cores they alone would exceed the cap.
    few_threads = dict.fromkeys(("OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS", "MALLOC_ARENA_MAX"), "1")
    command, pipe = [sys.executable, "-m", "hostile.capped"], subprocess.PIPE
    with subprocess.Popen(
        command, cwd=ROOT / "tests", env=os.environ | few_threads, stdin=pipe, stdout=pipe, text=True
    ) as server:

        def call(function, *arguments):
            print(json.dumps([function.__module__, function.__name__, *arguments]), file=server.stdin, flush=True)
            answer = json.loads(server.stdout.readline())
            assert "fault" not in answer, answer["fault"]
            return answer["value"]

        yield call
