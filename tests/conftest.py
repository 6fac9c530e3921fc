import pytest
from hypothesis import settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=200, database=None
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def provider(qgis_app, qgis_processing):
    import soilkrige

    return soilkrige.register()
