"""moto as a real server on loopback, with real CORS rules."""

import itertools
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass

import boto3
import pytest

_numbers = itertools.count()


@dataclass(frozen=True)
class Bucket:
    endpoint: str
    name: str

    @classmethod
    def create(cls, endpoint):
        bucket = cls(endpoint, f"bucket-{next(_numbers)}")
        bucket.client.create_bucket(Bucket=bucket.name)
        return bucket

    @property
    def client(self):
        return boto3.client("s3", endpoint_url=self.endpoint)

    @property
    def store(self):
        return f"s3://{self.name}/nl"

    @property
    def options(self):
        """For a command."""
        return ["--store", self.store, "--endpoint-url", self.endpoint]

    @property
    def url(self):
        """The store's root, for an anonymous reader."""
        return f"{self.endpoint}/{self.name}/nl/"


@contextmanager
def moto_server():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    server = subprocess.Popen(
        [sys.executable, "-m", "moto.server", "-H", "127.0.0.1", "-p", str(port)],
        env={**os.environ, "MOTO_DISABLE_GLOBAL_CORS": "true"},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    try:
        while not _answers(port):
            assert server.poll() is None, "moto did not start"
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.kill()
        server.wait()


def _answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture(scope="session")
def s3_endpoint():
    with moto_server() as endpoint:
        yield endpoint


@pytest.fixture
def bucket(s3_endpoint):
    """An empty, private bucket. `nipacast setup` with its `options` opens it to readers."""
    return Bucket.create(s3_endpoint)
