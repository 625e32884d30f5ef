import os

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = [
    "tests.support.shared",
    "tests.support.cluster",
    "tests.support.s3",
    "tests.support.publishing",
]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def sealed_environment():
    """Keep the machine's own credentials and settings away from tests and their children."""
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith(("AWS_", "NIPACAST_")) or name.lower().endswith("_proxy"):
                patch.delenv(name)
        patch.setenv("AWS_ACCESS_KEY_ID", "dummy-key-id")
        patch.setenv("AWS_SECRET_ACCESS_KEY", "dummy-secret-key")
        patch.setenv("AWS_DEFAULT_REGION", "us-east-1")
        patch.setenv("AWS_EC2_METADATA_DISABLED", "true")
        patch.setenv("AWS_CONFIG_FILE", os.devnull)
        patch.setenv("AWS_SHARED_CREDENTIALS_FILE", os.devnull)
        yield


def pytest_make_parametrize_id(val, argname):
    """Gzip and zip hold the time, and parallel workers must all give a test the same name."""
    return argname if isinstance(val, bytes) else None
