"""The day-ahead prices. Each scenario picks its own day from them."""

from peerwatt.studies.study import NoSettings
from peerwatt.studies.tables import Data, Tables


def build(settings: NoSettings, data: Data, seed: int) -> Tables:
    return {"prices": data["prices_be"].table}
