import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from peerwatt.reporting.notebook_page import notebook_contents


def page(tmp_path, cell, with_outputs=True):
    nbformat.write(new_notebook(cells=[cell]), tmp_path / "a.ipynb")
    return "".join(notebook_contents(tmp_path / "a.ipynb", with_outputs)["parts"])


def test_equations_become_mathml_with_their_numbers_and_rows(tmp_path):
    source = r"Let $x_a < y_b$, and `$HOME$`. $$\begin{aligned} a &= b \tag{7} \\ c &\le d \end{aligned}$$"
    found = page(tmp_path, new_markdown_cell(source))
    assert found.count("<math") == found.count("<mtr>") == 2 and "<mtext>(7)</mtext>" in found
    assert "<code>$HOME$</code>" in found and "\\" not in found


def test_printed_text_stays_text_and_private_outputs_are_left_out(tmp_path):
    cell = new_code_cell("print(name)", outputs=[new_output("stream", text="<b>no7</b>")])
    assert "&lt;b&gt;no7" in page(tmp_path, cell)
    assert "no7" not in page(tmp_path, cell, with_outputs=False)
