import pandas as pd
import pytest
from hypothesis import HealthCheck, settings

from dashboard.settings import bundled
from tests.browser import chromium

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile("quick", settings.get_profile("seeded"), max_examples=10)
settings.load_profile("seeded")


def pytest_setup_options():
    return chromium.options()


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """No test touches the data folder of whoever runs it."""
    monkeypatch.setenv("SHEETLENS_HOME", str(tmp_path / "home"))


@pytest.fixture(scope="session")
def flights():
    """The sample in pandas, which gives answers apart from the product."""
    return pd.read_parquet(bundled("data") / "flights.parquet")
