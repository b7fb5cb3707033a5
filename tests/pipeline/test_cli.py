import subprocess
import sys

import nbformat
import pytest


def peerwatt(*arguments):
    return subprocess.run([sys.executable, "-m", "peerwatt", *map(str, arguments)], capture_output=True, text=True)


def test_read_prints_the_table_and_its_notes_apart(write):
    done = peerwatt("read", "load", write("MAC000002.csv", "2012-10-12,00:30:00,0.1\n" * 2))
    assert done.stdout == "time,member,kwh\n2012-10-12T00:30:00Z,MAC000002,0.1\n"
    assert "exact duplicates (1)" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["reproduce", "huty2021"], "Did you mean 'hutty2021'"),
        (["reproduce", "--config", "absent.yaml"], "absent.yaml: No such file"),
        (["reproduce", "--data", "measured", "--mirror", "absent"], "mirror is not a folder"),
        (["reproduce", "--cores", "0"], "cores"),
        (["read", "load", "absent.csv"], "absent.csv: no such file"),
        (["read", "load", "x.csv", "--timezone", "Europe/Lundon"], "Did you mean 'Europe/London'"),
    ],
)
def test_a_mistake_exits_with_2_and_no_traceback(arguments, said):
    done = peerwatt(*arguments)
    assert done.returncode == 2 and said in done.stderr and "Traceback" not in done.stderr


def test_notebooks_have_no_outputs_and_one_parameters_cell(root):
    for path in root.glob("notebooks/*/*.ipynb"):
        cells = nbformat.read(path, 4).cells
        assert not any(cell.get("outputs") or cell.get("execution_count") for cell in cells), path
        assert sum("parameters" in cell.metadata.get("tags", []) for cell in cells) == 1, path
