"""What every source offers."""

import hashlib
from dataclasses import dataclass, field
from typing import Protocol


@dataclass(frozen=True)
class Raw:
    """A source's table as a file, gzipped or not. `name` is safe to show and to publish."""

    name: str
    content: bytes = field(repr=False)

    def digest(self) -> str:
        """The version of a source that offers none."""
        return f"sha256:{hashlib.sha256(self.content).hexdigest()}"


class Source(Protocol):
    @property
    def name(self) -> str:
        """Where the source is, without any credentials."""

    def version(self) -> str:
        """A cheap mark that changes whenever the content does. Compare it only for equality."""

    def read(self) -> Raw:
        """The whole table."""
