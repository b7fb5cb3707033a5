# The workflow for a user's own community. `peerwatt compare` runs it inside the results folder.
# Without the wrapper: snakemake -s workflow/compare.smk --cores 1 --config community=FILE --directory OUT
from peerwatt.community.description.read_file import read_community_file
from peerwatt.community.description.keys import Terms
from peerwatt.community.description.schemes import PRESETS
from peerwatt.community.results.files import CSV_FILES


include: "rules/steps.smk"


with clear_errors():
    COMMUNITY = read_community_file(Path(config["community"]))

PRESET = [str(PRESETS[COMMUNITY.settings.scheme])] if COMMUNITY.settings.scheme else []
NOTEBOOK = notebook_source("compare", "community")
TEMPLATE = ROOT / "workflow" / "report" / "compare.html"
JOB = {"terms": COMMUNITY.settings.model_dump(include=set(Terms.model_fields)), "template": str(TEMPLATE)}


rule compare:
    """Run the markets in the editable notebook."""
    input:
        script=script("notebook"),
        code=with_imports(NOTEBOOK),
        templates=TEMPLATES,
        preset=PRESET,
        community=paths.COMMUNITY,
    output:
        "index.html",
        CSV_FILES,
        "comparison.ipynb",
    log:
        "logs/compare.log",
    params:
        job=told(notebook_job(NOTEBOOK, "comparison.ipynb", "compare", community_file=str(COMMUNITY.path), job=JOB)),
    message:
        "run the markets"
    shell:
        STEP


rule community:
    """Read the community's files onto one time axis."""
    input:
        script=script("community"),
        code=code("community"),
        preset=PRESET,
    output:
        directory(paths.COMMUNITY),
    log:
        "logs/community.log",
    params:
        job=told({"path": str(COMMUNITY.path), "digest": digest(COMMUNITY.settings.model_dump(mode="json", exclude={"markets", "loss"}))}),
        files=stamps(COMMUNITY.files()),
    message:
        "read the community's files"
    shell:
        STEP
