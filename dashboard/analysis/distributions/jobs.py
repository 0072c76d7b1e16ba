"""Runs a long clustering in a process of its own, which lives only while someone waits for it.

SciPy holds the interpreter's lock for minutes, so a thread would block the server and could not
be stopped. Progress is in the cache, where every worker of the server can read it.
"""

import io
import json
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import IO

import numpy as np
import pyarrow as pa

from dashboard.analysis.distributions.bins import Floats
from dashboard.analysis.source import Source
from dashboard.errors import InputError

_PATIENCE = 4
"""Seconds after which a run that no page has asked about is stopped."""
_SLOTS = threading.Semaphore(max(2, (os.cpu_count() or 1) - 1))
_FAILED = -1.0


@dataclass(frozen=True)
class Method:
    """A clustering method's title, and the numbers of rows that it can take."""

    title: str
    at_once: int
    """Up to so many rows, it is done sooner than a process starts."""
    most: int


METHODS = {
    "balanced": Method("Balanced clusters", 4000, 2**31),
    "path": Method("Smoothest order", 4000, 2**31),
    "linkage": Method("Complete linkage, best leaf order", 450, 5000),
    "nearest": Method("Nearest neighbour", 4000, 200_000),
}


@dataclass(frozen=True)
class Task:
    """A clustering to run: the points, the norm, the method and the number of clusters."""

    points: Floats
    norm: float
    method: str
    count: int

    def run(self, progress: Callable[[float], None] = lambda _: None) -> pa.Table:
        """The rows in order, and the cluster of each."""
        from dashboard.analysis.distributions.clustering import cluster  # SciPy is slow to import.

        known = np.flatnonzero(np.isfinite(self.points).all(axis=1))
        found = cluster(self.points[known], self.norm, self.method, self.count, progress)
        rows = known[np.concatenate([np.arange(0), *found])]
        return _result(rows, np.repeat(np.arange(len(found)), list(map(len, found))))


def _result(rows: object, clusters: object) -> pa.Table:
    return pa.table({"row": pa.array(rows, pa.int64()), "cluster": pa.array(clusters, pa.int64())})


def outcome(
    source: Source, question: object, rows: int, method: str, task: Callable[[], Task], wait: bool
) -> pa.Table | float:
    """The result of `Task.run`, or its progress from 0 to 1 while it runs in the background."""
    if wait or rows <= METHODS[method].at_once or not source.cache.is_shared:
        return source.remember(question, lambda: task().run())
    key, cache = (source.table.version, question), source.cache
    if (known := cache.recall(key)) is not None:
        return known
    cache.post(("wanted", key), 1, _PATIENCE)
    if cache.post(("progress", key), 0, _PATIENCE, only_if_new=True):
        threading.Thread(target=_Run(source, key, task).supervise, daemon=True).start()
    progress = cache.posted(("progress", key)) or 0.0
    if progress == _FAILED:
        raise InputError(
            "The clustering stopped before it was done. There may be too little memory."
        )
    return progress


@dataclass
class _Run:
    source: Source
    key: object
    task: Callable[[], Task]
    progress: float = 0

    def _is_wanted(self) -> bool:
        self.source.cache.post(("progress", self.key), self.progress, _PATIENCE)
        return self.source.cache.posted(("wanted", self.key)) is not None

    def supervise(self) -> None:
        while not _SLOTS.acquire(timeout=0.2):
            if not self._is_wanted():
                self.source.cache.post(("progress", self.key), 0, 0)
                return
        stopped = False
        try:
            command = [sys.executable, "-P", "-m", __name__]
            with subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE
            ) as process:
                talk = threading.Thread(target=self._talk, args=(process.stdin, process.stdout))
                talk.start()
                while talk.is_alive() and not (stopped := not self._is_wanted()):
                    talk.join(0.2)
                process.kill()
                talk.join()
        finally:
            _SLOTS.release()
            failed = not stopped and self.source.cache.recall(self.key) is None
            self.source.cache.post(("progress", self.key), _FAILED, _PATIENCE * failed)

    def _talk(self, to_process: IO[bytes], from_process: IO[bytes]) -> None:
        task, packed = self.task(), io.BytesIO()
        np.save(packed, task.points, allow_pickle=False)
        with suppress(OSError, ValueError), to_process:
            to_process.write(json.dumps([task.norm, task.method, task.count]).encode() + b"\n")
            to_process.write(packed.getbuffer())
        for line in from_process:
            with suppress(ValueError):  # A line may be cut short when the process is stopped.
                said = json.loads(line)
                if isinstance(said, list):
                    self.source.cache.keep(self.key, _result(*said))
                else:
                    self.progress = said


def _work() -> None:
    if hasattr(os, "nice"):
        os.nice(10)
    settings = json.loads(sys.stdin.buffer.readline())
    task = Task(np.load(io.BytesIO(sys.stdin.buffer.read()), allow_pickle=False), *settings)
    found = task.run(lambda share: print(share, flush=True))
    print(json.dumps(list(found.to_pydict().values())), flush=True)


if __name__ == "__main__":
    _work()
