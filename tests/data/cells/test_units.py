import pytest


@pytest.mark.parametrize(
    ("heading", "name", "kilo"),
    [("A (K Wh)", "A", 1), ("A （kWh）", "A", 1), ("Flat K (Wh)", "Flat K", 0.001), ("a_k_wh", "a_k_wh", None)],
)
def test_a_prefix_that_stands_apart_is_never_dropped(heading, name, kilo):
    from peerwatt.data.cells.units import split_energy_unit

    rest, unit = split_energy_unit(heading)
    assert (rest, unit and unit.kilo) == (name, kilo)
