"""The deposit for a run of `peerwatt compare`."""

from pathlib import Path
from typing import Any

import yaml

from peerwatt.archive.deposit import Deposit
from peerwatt.community.description.read_file import read_community_file
from peerwatt.community.results.files import ABOUT_ALL, NAMING_MEMBERS
from peerwatt.data.cells.sources import files_named

COMMUNITY_FILE = "community.yaml"


def comparison_deposit(community_file: Path, out: Path, private: bool, scratch: Path) -> Deposit:
    """Without `private`, only the community's totals go in: the page, the bills and the file all name members."""
    described, deposit = read_community_file(community_file), Deposit("comparison", "peerwatt comparison of markets")
    values = described.settings.model_dump(mode="json", by_alias=True, exclude_unset=True)
    for number, (key, path) in enumerate(described.named_files().items()):
        is_only_one = len(key) == 1 or key in (("tariff", "import"), ("tariff", "export"))
        is_of_a_car = key[0] == "members" and key[2] == "ev"
        dataset = str(key[-1]) if is_only_one else f"{key[-1] if is_of_a_car else 'price'}{number}"
        section: Any = values
        for part in key:
            section = section[part]
        section["file"] = deposit.add_own(dataset, path, files_named(path), private)
    deposit.files |= {f"results/{name}": out / name for name in (*ABOUT_ALL, "comparison.ipynb")}
    if private:
        (scratch / COMMUNITY_FILE).write_text(yaml.safe_dump(values, sort_keys=False), encoding="utf-8")
        deposit.files[COMMUNITY_FILE] = scratch / COMMUNITY_FILE
        deposit.files |= {f"results/{name}": out / name for name in (*NAMING_MEMBERS, "index.html")}
    else:
        deposit.clear_outputs("results/comparison.ipynb", scratch)
        deposit.withheld = [COMMUNITY_FILE, *(f"results/{name}" for name in (*NAMING_MEMBERS, "index.html"))]
    return deposit
