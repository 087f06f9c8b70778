"""Runs one function at a time in a process of its own, under caps on memory and processor time.

`python -m hostile.capped` reads a request on each line and forks for it, so that the imports are paid for once.
"""

import gc
import json
import os
import resource
import sys
import traceback
from importlib import import_module

from hostile import fuzzing, stages

#: Backstops, far above what any input needs: a test fails on an explosion, never on a slow machine.
MEMORY, SECONDS = 3 << 30, 90


def _answer(module, function, *arguments):
    for kind, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, MEMORY), (resource.RLIMIT_CPU, SECONDS)):
        resource.setrlimit(kind, (most, most))
    try:
        return {"value": getattr(import_module(module), function)(*arguments)}
    except BaseException:
        return {"fault": traceback.format_exc(limit=-8)}


def serve():
    fuzzing.packs()
    stages.warm_up()
    gc.freeze()
    for request in sys.stdin:
        reading, writing = os.pipe()
        if not (child := os.fork()):
            with os.fdopen(writing, "w") as pipe:
                json.dump(_answer(*json.loads(request)), pipe)
            os._exit(0)
        os.close(writing)
        with os.fdopen(reading) as pipe:
            written = pipe.read()
        _, status, usage = os.wait4(child, 0)
        answer = {"fault": f"ended with status {os.waitstatus_to_exitcode(status)}"} if status else json.loads(written)
        print(json.dumps(answer | {"seconds": usage.ru_utime + usage.ru_stime, "memory": usage.ru_maxrss}), flush=True)


if __name__ == "__main__":
    serve()
