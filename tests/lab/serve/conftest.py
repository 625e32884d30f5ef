import threading

import pytest

from nipacast.lab.serve.server import lab_server

OWN = """
family = "grids"
title = "<b>Mine</b> & small"
replications = 2
duration = 20
frames = 3
grid = {rows = 2, columns = 3}
"""


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """Of a server whose first scenario is a user's own."""
    own = tmp_path_factory.mktemp("scenarios") / "my grid.toml"
    own.write_text(OWN)
    with lab_server([own], port=0, jobs=1) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server.address
        server.shutdown()
