import pytest


@pytest.fixture(autouse=True)
def _algorithms(provider):
    pass
