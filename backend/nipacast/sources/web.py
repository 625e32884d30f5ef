"""A table in a file on the web."""

from nipacast.sources.base import Raw
from nipacast.sources.http import Client


class WebFile:
    """Its version is its ETag or Last-Modified, or else the hash of a download."""

    def __init__(self, client: Client) -> None:
        self.name = client.name
        self._client = client
        self._hashed: Raw | None = None

    def version(self) -> str:
        self._hashed = None
        head = self._client.retrying(lambda: self._client.send("HEAD", self._client.url))
        mark = head.headers.get("ETag") or head.headers.get("Last-Modified")
        if head.status == 200 and mark:
            return mark
        self._hashed = self._download()
        return self._hashed.digest()

    def read(self) -> Raw:
        return self._hashed or self._download()

    def _download(self) -> Raw:
        return Raw(self.name, self._client.retrying(lambda: self._client.get(self._client.url)))
