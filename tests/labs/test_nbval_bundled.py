"""Every cell of every solution runs on the bundled edition."""

import pytest

from tests.labs.nbval_run import assert_every_cell_passed, run_selected
from tests.labs.solved import LABS


@pytest.fixture(scope="module")
def results(request, tmp_path_factory):
    return run_selected(request, tmp_path_factory.mktemp("bundled"), ["--nbval-lax"], {})


@pytest.mark.parametrize("lab", LABS)
def test_it_runs(results, lab):
    assert_every_cell_passed(results, lab)
