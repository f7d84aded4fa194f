import itertools

import pytest
from hypothesis import HealthCheck, settings

import symlin

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")
_numbers = itertools.count()


@pytest.fixture(autouse=True)
def cache_folder(tmp_path_factory, monkeypatch):
    """No test sees the user's cache, or that of another test."""
    folder = tmp_path_factory.getbasetemp() / "caches" / str(next(_numbers))
    monkeypatch.setenv("SYMLIN_CACHE_DIR", str(folder))
    return folder


@pytest.fixture(scope="session")
def whole_report():
    return symlin.derive()
