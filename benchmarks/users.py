"""Simultaneous users of one server on loopback: python benchmarks/users.py [--users 20] [--edits 6]

Each user opens a job of their own by its link and edits it, over Streamlit's websocket as a browser does, but with
no pause to think. Every answer is compared with the Python API's. The exit status is 1 on any error or mismatch.
"""

import argparse
import asyncio
import os
import re
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import parse_qs

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from timing import machine
from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import WebSocketException

import ankerlex
from ankerlex.engine.job import job_from
from ankerlex.ui.web.check.link import packed, unpacked

#: Seconds that a round of users may take.
PATIENCE = 240
ANCHORS = [
    {"product": "FAZ II", "size": "M10", "steel": "zinc", "hef": 60},
    {"product": "FAZ II", "size": "M12", "steel": "zinc", "hef": 70},
    {"product": "FAZ II", "size": "M16", "steel": "zinc", "hef": 85},
    {"product": "FIS V + FIS A", "size": "M12", "steel": "8.8", "hef": 110},
    {"product": "FIS EM + FIS A", "size": "M16", "steel": "5.8", "hef": 125},
]


class Answer(NamedTuple):
    """As the page shows it: the verdict, the length of every bar, and the job in the address."""

    verdict: str
    bars: tuple[str, ...]
    job: dict[str, Any]


class Step(NamedTuple):
    """With no `name`, the job is opened."""

    name: str
    value: int
    expected: Answer


@dataclass
class Tally:
    answers: int = 0
    errors: list[str] = field(default_factory=list)
    mismatches: list[str] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)


def expected(job: dict[str, Any]) -> Answer:
    result = ankerlex.check(job)
    shares = (min(max(check.utilisation or 0, 0), 1) for _, check in result.cases.envelope())
    return Answer(result.verdict, tuple(f"{share:.1%}" for share in shares), job_from(job).model_dump())


def script(user: int, edits: int) -> list[Step]:
    job: dict[str, Any] = {
        "code": ("sp513-2022", "sto048-2020")[user % 2],
        "anchor": ANCHORS[user % len(ANCHORS)],
        "concrete": {"class": "B25", "h": 300},
        "layout": {"nx": 2, "ny": 2, "sx": 150, "sy": 150},
        "edges": {"x_pos": 110 + user},
        "plate": {"bx": 220, "by": 220, "t": 20},
        "load": [{"name": f"user {user}", "N": 4 + user, "Vx": 3 + user % 7}],
    }
    steps = [Step("", 0, expected(job))]
    for edit in range(edits):
        table, key, change = (("edges", "x_pos", 15), ("layout", "sy", -8), ("layout", "sx", -8))[edit % 3]
        job[table][key] += change
        steps.append(Step(f"{table}.{key}", job[table][key], expected(job)))
    return steps


async def page(line: ClientConnection, request: BackMsg, fields: dict[str, str]) -> tuple[Answer, list[str]]:
    """One run of the page, and the errors on it. Fills `fields` with the ids of its text fields."""
    await line.send(request.SerializeToString())
    html, errors = "", []
    while (kind := (message := ForwardMsg.FromString(await line.recv())).WhichOneof("type")) != "script_finished":
        element = message.delta.new_element
        if kind == "page_info_changed":
            request.rerun_script.query_string = message.page_info_changed.query_string
        elif element.HasField("text_input"):
            fields[element.text_input.id.partition("input:")[2]] = element.text_input.id
        elif element.HasField("exception"):
            errors.append(element.exception.message)
        html += element.html.body
    errors += re.findall(r'class="notice error"[^>]*>([^<]*)', html)
    verdict = "".join(re.findall(r'<div class="verdict (\w+)', html))
    bars = tuple(re.findall(r"\.st-key-bar-\S+ button \{ --share: ([\d.]+%)", html))
    job = unpacked(parse_qs(request.rerun_script.query_string)["job"][0]).model_dump()
    return Answer(verdict, bars, job), errors


async def work(port: int, steps: list[Step], tally: Tally) -> None:
    request, fields = BackMsg(), dict[str, str]()
    request.rerun_script.query_string = f"lang=en&job={packed(job_from(steps[0].expected.job))}"
    address = f"ws://127.0.0.1:{port}/_stcore/stream"
    try:
        async with (
            asyncio.timeout(PATIENCE),
            connect(address, proxy=None, max_size=None, open_timeout=None, ping_interval=None) as line,
        ):
            for step in steps:
                if step.name:
                    request.rerun_script.ClearField("widget_states")
                    request.rerun_script.widget_states.widgets.add(id=fields[step.name], string_value=str(step.value))
                start = time.perf_counter()
                answer, errors = await page(line, request, fields)
                if step.name:
                    tally.seconds.append(time.perf_counter() - start)
                tally.answers += 1
                tally.errors += errors
                if answer != step.expected:
                    tally.mismatches.append(f"shown {answer}, expected {step.expected}")
    except (KeyError, OSError, WebSocketException) as error:
        tally.errors.append(repr(error))


async def together(port: int, scripts: list[list[Step]]) -> Tally:
    tally = Tally()
    await asyncio.gather(*(work(port, steps, tally) for steps in scripts))
    return tally


@contextmanager
def server(log: Path) -> Iterator[int]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "ankerlex", "ui", "--port", str(port), "--read-only", "--lang", "en"]
    with log.open("w") as file, subprocess.Popen(command, stdout=subprocess.PIPE, stderr=file) as process:
        try:
            if not process.stdout.readline():
                sys.exit(log.read_text())
            yield port
        finally:
            process.kill()


def main(users: int, edits: int, folder: Path) -> int:
    os.environ["ANKERLEX_DB"] = str(folder / "catalog.db")
    scripts = [script(user, edits) for user in range(users)]
    if len({step.expected.bars for steps in scripts for step in steps}) < users * (edits + 1):
        sys.exit("Two of the answers are alike, so a mix-up could go unseen.")
    with server(folder / "log.txt") as port:
        # The first crowd meets empty caches, where a race is likeliest; the second is the one that is timed.
        cold = asyncio.run(together(port, scripts))
        alone = [asyncio.run(together(port, [steps])) for steps in scripts]
        warm = asyncio.run(together(port, scripts))
    tallies, log = [cold, *alone, warm], (folder / "log.txt").read_text()
    errors = [error for tally in tallies for error in tally.errors] + [log] * ("Traceback" in log)
    mismatches = [mismatch for tally in tallies for mismatch in tally.mismatches]
    print(machine())
    answers = f"{cold.answers + warm.answers} answers, {len(errors)} errors, {len(mismatches)} mismatches"
    print(f"{users} users at once, twice, {edits} edits each: {answers}")
    if errors or mismatches:
        print(*errors[:5], *mismatches[:5], sep="\n")
        return 1
    one, times = statistics.median(s for tally in alone for s in tally.seconds), sorted(warm.seconds)
    print(f"an edit, one user at a time: median {one * 1000:.0f} ms")
    for title, seconds in {
        "median": statistics.median(times),
        "95th percentile": times[len(times) * 95 // 100],
    }.items():
        print(f"an edit, all at once: {title} {seconds * 1000:.0f} ms ({seconds / one:.1f}×)")
    return 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, default=20, choices=range(1, 51), metavar="1…50")
    parser.add_argument("--edits", type=int, default=6, choices=range(1, 13), metavar="1…12")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        sys.exit(main(**vars(parser.parse_args()), folder=Path(temporary)))
