import pytest
import yaml

FLAT = {"import": 0.15, "export": 0.05}


@pytest.fixture
def community(write):
    def community(load, generation=None, exported=False, **keys):
        files = {"load": {"file": write("load.csv", load).name}}
        if generation:
            files["generation"] = {"file": write("generation.csv", generation).name, "exported": exported}
        return write("community.yaml", yaml.safe_dump({"timezone": "UTC", "tariff": FLAT, **files, **keys}))

    return community
