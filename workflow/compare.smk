# The workflow for a user's own community. `peerwatt compare` runs it inside the results folder.
# Without the wrapper: snakemake -s workflow/compare.smk --cores 1 --config community=FILE --directory OUT
from peerwatt.community.results.files import CSV_FILES
from peerwatt.pipeline.launch import jobs_of_comparison


include: "rules/steps.smk"


with clear_errors():
    JOBS = {job.id: job for job in jobs_of_comparison(ROOT, Path(config["community"]))}

RECIPES = Recipes(Contents(ROOT, Path.cwd()))


rule compare:
    """Run the markets in the editable notebook."""
    input:
        inputs("compare"),
    output:
        "index.html",
        CSV_FILES,
        "comparison.ipynb",
        paths.record("compare"),
    log:
        paths.log("compare"),
    params:
        **told("compare"),
    message:
        "{params.title}"
    shell:
        "{params.command}"


rule community:
    """Read the community's files onto one time axis."""
    input:
        inputs("community"),
    output:
        directory(paths.COMMUNITY),
        paths.record("community"),
    log:
        paths.log("community"),
    params:
        **told("community"),
    message:
        "{params.title}"
    shell:
        "{params.command}"
