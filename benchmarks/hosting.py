"""Twenty people on two workers, each making a gesture every two seconds."""

import random
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import requests

from benchmarks.harness import Figure
from tests.hosting.servers import BY_HEADER, free_port, hosted, send

PEOPLE, PAUSE, GESTURES = 20, 2, 20
WORDS = ["carrier", "origin", "dest"]
NUMBERS = ["dep_delay", "arr_delay", "distance", "air_time", "hour"]


def _gesture(chance: random.Random) -> dict:
    least = {"column": "distance", "ranges": [{"from": chance.randrange(100, 2000)}]}
    return chance.choice(
        [
            {"type": "group_by", "level": 0, "column": chance.choice(WORDS + NUMBERS)},
            {
                "type": "cycle_sort",
                "column": chance.choice(["tailnum", "flight", "dep_time"]),
                "add": False,
            },
            {"type": "set_filters", "filters": [least]},
        ]
    )


def _explore(address: str, link: str, number: int) -> tuple[list[float], int]:
    """A gesture's time includes the header charts that the page then asks for."""
    chance, person, times, errors = random.Random(number), f"person {number}", [], 0
    time.sleep(PAUSE * number / PEOPLE)
    answer, drawn = send(address, person, {"type": "open", "table": link}), {}
    for _ in range(GESTURES):
        drawn |= {name: drawing["key"] for name, drawing in answer["panels"].items()}
        began, gesture = time.perf_counter(), _gesture(chance)
        answer = send(address, person, gesture, link, answer["view"], drawn)
        errors += bool(answer["message"])
        if gesture["type"] == "set_filters":
            body = {"table": link, "view": answer["view"], "ask": {"columns": NUMBERS}}
            errors += "answer" not in requests.post(f"{address}_sheet/profiles", json=body).json()
        times.append(1000 * (time.perf_counter() - began))
        time.sleep(max(0, PAUSE - times[-1] / 1000))
    return times, errors


def figures(file: Path) -> list[Figure]:
    address = f"http://127.0.0.1:{(port := free_port())}/"
    with hosted(file.with_name("hosted"), port, **BY_HEADER) as process, file.open("rb") as data:
        reply = requests.post(
            f"{address}_files/upload?name=f&ticket=t", data, headers={"X-Forwarded-Email": "owner"}
        )
        opened = send(address, "owner", {"type": "open", "table": reply.json()["answer"]["table"]})
        share = {"type": "share", "form": {"audience": "anyone"}}
        link = (
            "s:"
            + send(address, "owner", share, opened["table"], opened["view"])["panels"]["share"][
                "made"
            ]
        )
        with ThreadPoolExecutor(PEOPLE) as pool:
            results = list(pool.map(lambda number: _explore(address, link, number), range(PEOPLE)))
        workers = psutil.Process(process.pid).children()
        mapped = [
            m for worker in workers for m in worker.memory_maps() if m.path.endswith(".arrow")
        ]
        own = [worker.memory_full_info().uss / 1e6 for worker in workers]
    copies = sum(m.pss for m in mapped) / sum(
        Path(path).stat().st_size for path in {m.path for m in mapped}
    )
    return [
        ("a gesture among 20 people, ms", [t for times, _ in results for t in times], 95, 500),
        ("  errors", [sum(errors for _, errors in results)], 50, 0.5),
        ("  copies of the columns in memory", [copies], 50, 1.01),
        ("  each worker's own memory, MB", own, 50, None),
    ]
