from peerwatt.reporting.printed_table import table_of


def test_a_table_keeps_tiny_numbers_and_rounds_the_rest(tmp_path):
    file = tmp_path / "table.csv"
    file.write_text("id,tolerance,cost_gbp\n007,1e-10,1234.5678\n008,1e-06,-2.31234\n009,,0.000001\n")
    table = table_of(file)
    assert table["header"] == ["id", "tolerance", "cost GBP"]
    assert table["rows"] == [["007", "1e−10", "1,235"], ["008", "1e−06", "−2"], ["009", "", "0"]]
