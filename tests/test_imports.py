import ast
import re
from collections import Counter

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


def test_each_class_has_a_name_of_its_own(root):
    """But for the four parts that every study has."""
    names = Counter(
        name
        for file in (root / "src").rglob("*.py")
        for name in re.findall(r"(?m)^class ([A-Z]\w*)", file.read_text(encoding="utf-8"))
        if "studies" not in file.parent.parts[-2:] or name not in ("Inputs", "Parameters", "Analysis", "Results")
    )
    assert [name for name, count in names.items() if count > 1] == []
