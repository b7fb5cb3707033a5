rule retrieve:
    """Download a data set, or copy it from the mirror, checking each file against the register."""
    input:
        inputs("retrieve-{dataset}"),
    output:
        directory(paths.raw("{dataset}")),
        paths.record("retrieve-{dataset}"),
    log:
        paths.log("retrieve-{dataset}"),
    wildcard_constraints:
        dataset=one_of(PLAN.datasets_from("register")),
    params:
        **told("retrieve-{dataset}"),
    priority: 3
    message:
        "{params.title}"
    shell:
        "{params.command}"


rule generate:
    """Write a sample data set as raw files."""
    input:
        inputs("generate-{dataset}"),
    output:
        directory(paths.raw("{dataset}")),
        paths.record("generate-{dataset}"),
    log:
        paths.log("generate-{dataset}"),
    wildcard_constraints:
        dataset=one_of([*PLAN.datasets_from("sample"), *map(paths.stand_in, PLAN.settings.datasets)]),
    params:
        **told("generate-{dataset}"),
    priority: 3
    message:
        "{params.title}"
    shell:
        "{params.command}"
