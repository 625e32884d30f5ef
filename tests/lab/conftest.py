import pytest

from nipacast import lab


@pytest.fixture
def scenario_file(tmp_path):
    """Writes a scenario, and any files beside it, and loads it."""

    def load(text, **files):
        for name, content in files.items():
            (tmp_path / name.replace("_", ".")).write_text(content, encoding="utf-8")
        path = tmp_path / "scenario.toml"
        path.write_text(text, encoding="utf-8")
        return lab.load(path)

    return load
