import os

import pytest
from hypothesis import HealthCheck, settings

import shelfdesk
from shelfdesk.bundled import resource

os.environ["QT_QPA_PLATFORM"] = "offscreen"

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def sample():
    return shelfdesk.read_document(resource("sample.shelfdesk"))
