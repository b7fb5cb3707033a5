import nbformat
from nbformat.v4 import new_code_cell, new_notebook

from peerwatt.pipeline.notebook_cells import working_cells


def test_a_variant_runs_no_cell_that_papermill_would_skip_or_replace():
    tags = [["parameters"], ["injected-parameters"], ["skip-execution"], ["demo"], []]
    cells = [new_code_cell(f"cell = {number}", metadata={"tags": its}) for number, its in enumerate(tags)]
    found = working_cells(nbformat.writes(new_notebook(cells=cells)))
    assert [cell["text"] for cell in found] == ["cell = 0", "cell = 4"]
