import ast

import pytest

from peerwatt.imports import Imports, module_file


@pytest.mark.parametrize(
    "code",
    [
        "import peerwatt.errors",
        "import os, peerwatt.errors as errors",
        "from peerwatt.errors import InputError",
        "from peerwatt import (\n    files,  # (for JSON)\n    errors,\n)",
        "from peerwatt import files, \\\n    errors",
        "import os; from peerwatt import errors",
        "def late():\n    if True: from peerwatt import errors",
        "from ...errors import InputError",
        "from ... import errors",
        "from ...import errors",
    ],
)
def test_every_way_to_write_an_import_is_followed(code):
    ast.parse(code)
    ours, _ = Imports().of_code(code, "peerwatt.studies.zheng2021")
    assert module_file("peerwatt.errors") in ours


def test_an_import_runs_the_packages_that_hold_it_and_other_packages_are_named():
    ours, others = Imports().of_code("from .config import Inputs\nimport scipy.sparse", "peerwatt.studies.zheng2021")
    assert {module_file("peerwatt.studies.zheng2021"), module_file("peerwatt.studies.zheng2021.config")} <= ours
    assert others == {"scipy"}
