import shutil
import threading

import diskcache
import numpy as np
import pyarrow as pa

from dashboard.tables.cache import FORMAT, AnswerCache, fingerprint
from dashboard.tables.memo import Memo

ONE, TWO = pa.table({"n": [1]}), pa.table({"n": [2]})


def test_another_worker_finds_an_answer(tmp_path):
    AnswerCache(tmp_path).remember("question", lambda: ONE)
    other = AnswerCache(tmp_path)
    assert other.remember("question", lambda: TWO) == ONE
    assert other.remember("another", lambda: TWO) == TWO


def test_a_pickle_in_the_cache_is_not_loaded(tmp_path):
    diskcache.Cache(str(tmp_path)).set(fingerprint((FORMAT, "question")), {"a": "pickle"})
    assert AnswerCache(tmp_path).remember("question", lambda: ONE) == ONE


def test_deleting_the_folder_loses_nothing(tmp_path):
    cache = AnswerCache(tmp_path / "cache")
    shutil.rmtree(tmp_path / "cache")
    answers = []
    thread = threading.Thread(target=lambda: answers.append(cache.remember("q", lambda: ONE)))
    thread.start()
    thread.join()
    assert answers == [ONE]


def test_the_memo_keeps_to_its_budget():
    memo, made = Memo(25_000), []

    def get(name, size=10_000):
        return memo.get(name, lambda: made.append(name) or np.zeros(size, np.uint8))

    for name in "abacab":
        get(name)
    assert len(get("too large", 100_000)) == 100_000
    assert made == ["a", "b", "c", "b", "too large"]
