"""Running solutions under nbval, in one pytest of their own."""

import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

from tests.labs.solved import cells_of


def run_selected(request, folder, options, environment):
    """Each cell's result, for the labs that this run of the calling module is to test."""
    items = [item for item in request.session.items if item.path == request.path]
    for lab in (item.callspec.params["lab"] for item in items):
        (folder / lab.solution_path.name).write_bytes(lab.solution_path.read_bytes())
    command = [sys.executable, "-m", "pytest", *options, "--nbval-current-env", "--color=no"]
    command += ["--nbval-sanitize-with", str(Path(__file__).with_name("sanitize.cfg"))]
    command += ["--junitxml=cells.xml", "-p", "no:cacheprovider", "-p", "no:hypothesispytest"]
    subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True)
    return list(ElementTree.parse(folder / "cells.xml").iter("testcase"))


def assert_every_cell_passed(results, lab):
    own = [case for case in results if lab.name in case.get("classname")]
    problems = [f"{case.get('name')}: {each.text}" for case in own for each in case]
    assert not problems, "\n".join(problems[:3])
    assert len(own) == sum(cell.cell_type == "code" for cell in cells_of(lab))
