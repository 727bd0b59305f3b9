import shutil
import tempfile
from pathlib import Path

import pytest


@pytest.fixture
def home():
    """Outside pytest's own folder, which no other user may enter. It is large, so remove it."""
    top = Path(tempfile.mkdtemp()).resolve()
    top.chmod(0o755)
    (top / "Zoé à l'école").mkdir()
    yield top / "Zoé à l'école"
    shutil.rmtree(top)
