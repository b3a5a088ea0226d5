import pytest


@pytest.fixture
def own(tmp_path):
    """Write a file into a user's config folder, and return the folder."""

    def write(name, text):
        path = tmp_path / "own" / (name if name.endswith(".py") else f"{name}.yaml")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text if name.endswith(".py") else f"# @package _global_\n{text}\n")
        return tmp_path / "own"

    return write
