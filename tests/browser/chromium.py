"""Starts Chromium the same way for the tests, the benchmarks and the screenshot."""

import os
import shutil

from selenium import webdriver


def options():
    if driver := shutil.which("chromedriver"):
        os.environ.setdefault("SE_CHROMEDRIVER", driver)
        os.environ.setdefault("SE_OFFLINE", "true")
    os.environ.setdefault("SE_AVOID_STATS", "true")
    chosen = webdriver.ChromeOptions()
    if binary := shutil.which("chromium"):
        chosen.binary_location = binary
    for flag in (
        "headless",
        "disable-gpu",
        "disable-quic",
        "no-first-run",
        "disable-background-networking",
        "disable-component-update",
        "disable-sync",
        "disable-smooth-scrolling",
    ):
        chosen.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        chosen.add_argument("--no-sandbox")  # Chromium will not start as root with its sandbox.
    return chosen
