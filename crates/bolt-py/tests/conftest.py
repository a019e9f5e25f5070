from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).resolve().parents[3]


@pytest.fixture(scope="session")
def data(repository):
    return repository / "docs" / "data"


@pytest.fixture
def classes():
    """Positive and negative traces, which a formula of size 2 and none smaller tells apart."""
    return [["open", "read", "close"], ["open", "close", "read"]], [["open", "read"], ["open"]]
