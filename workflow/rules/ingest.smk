rule convert:
    """Turn an R file into CSV. That takes a minute or two, which an edit to a reader then does not repeat."""
    input:
        inputs("convert-{dataset}-{file}"),
    output:
        directory(paths.converted("{dataset}", "{file}")),
        paths.record("convert-{dataset}-{file}"),
    log:
        paths.log("convert-{dataset}-{file}"),
    wildcard_constraints:
        dataset=one_of(PLAN.settings.datasets),
    params:
        **told("convert-{dataset}-{file}"),
    priority: 4
    message:
        "{params.title}"
    shell:
        "{params.command}"


rule ingest:
    """Read raw files into a canonical table."""
    input:
        inputs("ingest-{dataset}"),
    output:
        paths.canonical("{dataset}"),
        paths.record("ingest-{dataset}"),
    log:
        paths.log("ingest-{dataset}"),
    wildcard_constraints:
        dataset=r"\w+",
    params:
        **told("ingest-{dataset}"),
    priority: 3
    message:
        "{params.title}"
    shell:
        "{params.command}"
