rule retrieve:
    """Download a data set, or copy it from the mirror, checking each file against the register."""
    input:
        script=script("retrieve"),
    output:
        directory(paths.raw("{dataset}")),
    log:
        "logs/retrieve-{dataset}.log",
    wildcard_constraints:
        dataset=one_of(PLAN.datasets_from("register")),
    params:
        job=told(retrieve_job),
    priority: 3
    message:
        "retrieve {wildcards.dataset}"
    shell:
        STEP


rule generate:
    """Write a sample data set as raw files."""
    input:
        script=script("generate"),
        code=lambda wildcards: code("generate", GENERATORS[paths.stands_for(wildcards.dataset)].module),
    output:
        directory(paths.raw("{dataset}")),
    log:
        "logs/generate-{dataset}.log",
    wildcard_constraints:
        dataset=one_of([*PLAN.datasets_from("sample"), *map(paths.stand_in, PLAN.settings.datasets)]),
    params:
        job=told(lambda wildcards: PLAN.generate(wildcards.dataset)),
    priority: 3
    message:
        "write sample {wildcards.dataset}"
    shell:
        STEP
