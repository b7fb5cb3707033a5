import os
import shutil

import pytest

from peerwatt.pipeline.snakemake_process import run_snakemake

WORKFLOW = """
onstart:
    Path("wait").write_text(str(workflow.execution_settings.latency_wait))
rule one:
    output: touch("one")
"""


@pytest.mark.parametrize(("is_local", "seconds"), [(False, "77"), (True, "1")])
def test_this_machines_settings_do_not_override_a_profile(root, tmp_path, write, is_local, seconds):
    shutil.copytree(root / "workflow" / "profiles", tmp_path / "workflow" / "profiles")
    write("workflow/wait.smk", WORKFLOW)
    profile = [] if is_local else ["--profile", write("mine/config.yaml", "latency-wait: 77\n").parent]
    warm = dict(os.environ) if is_local else None
    assert run_snakemake(tmp_path, "wait.smk", tmp_path, ["--cores", 1, *profile], [], warm)[1] == []
    assert (tmp_path / "wait").read_text() == seconds
