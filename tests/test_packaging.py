import re
import tomllib

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name


def test_conda_the_lock_and_the_package_agree(root):
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    python, *conda, pip = yaml.safe_load((root / "environment.yml").read_text())["dependencies"]
    assert python == project["requires-python"].replace(">=", "python=")
    assert conda == ["pip"] and pip == {"pip": ["-r requirements.lock", "-e ."]}

    lock = (root / "requirements.lock").read_text()
    pins = re.findall(r"(?m)^([\w.-]+)==(\S+)", lock)
    assert len(pins) == len(lock.splitlines()) and "://" not in lock
    extras = [line for lines in project["optional-dependencies"].values() for line in lines]
    for wanted in map(Requirement, project["dependencies"] + extras):
        versions = [version for name, version in pins if name == canonicalize_name(wanted.name)]
        assert versions and all(version in wanted.specifier for version in versions), wanted
    assert yaml.safe_load((root / "CITATION.cff").read_text())["version"] == project["version"]
