"""On the full edition, every cell of every solution gives the output that is stored."""

import pytest

from tests.labs.nbval_run import assert_every_cell_passed, run_selected
from tests.labs.solved import LABS


@pytest.fixture(scope="module")
def results(request, tmp_path_factory, data_dir):
    environment = {"LT_EDITION": "full", "LT_DATA_DIR": str(data_dir)}
    return run_selected(request, tmp_path_factory.mktemp("full"), ["--nbval"], environment)


@pytest.mark.parametrize("lab", LABS)
def test_it_gives_the_stored_outputs(results, lab):
    assert_every_cell_passed(results, lab)
