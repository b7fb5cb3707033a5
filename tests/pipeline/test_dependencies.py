import ast

import pytest

from peerwatt.pipeline.dependencies import module_file, with_imports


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
    ],
)
def test_every_way_to_write_an_import_is_followed(code, tmp_path):
    ast.parse(code)
    (tmp_path / "script.py").write_text(code)
    assert str(module_file("peerwatt.errors")) in with_imports(tmp_path / "script.py")
