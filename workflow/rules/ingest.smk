rule convert:
    """Turn an R file into CSV. That takes a minute or two, which an edit to a reader then does not repeat."""
    input:
        script=script("convert"),
        code=code("convert"),
        raw=lambda wildcards: [] if wildcards.dataset in OWN else paths.raw(wildcards.dataset),
    output:
        directory(paths.converted("{dataset}", "{file}")),
    log:
        "logs/convert-{dataset}-{file}.log",
    wildcard_constraints:
        dataset=one_of(PLAN.settings.datasets),
    params:
        job=told(lambda wildcards: PLAN.convert(wildcards.dataset, wildcards.file)),
        own=lambda wildcards: stamps([PLAN.slow_files(wildcards.dataset)[wildcards.file]] * (wildcards.dataset in OWN)),
    priority: 4
    message:
        "convert {wildcards.file}"
    shell:
        STEP


rule ingest:
    """Read raw files into a canonical table."""
    input:
        script=script("ingest"),
        code=code("ingest"),
        raw=lambda wildcards: [] if wildcards.dataset in OWN else paths.raw(wildcards.dataset),
        converted=lambda wildcards: [paths.converted(wildcards.dataset, name) for name in PLAN.slow_files(wildcards.dataset)],
    output:
        paths.canonical("{dataset}"),
    log:
        "logs/ingest-{dataset}.log",
    params:
        job=told(lambda wildcards: PLAN.ingest(wildcards.dataset)),
        own=lambda wildcards: stamps(OWN.get(wildcards.dataset, [])),
    priority: 3
    message:
        "ingest {wildcards.dataset}"
    shell:
        STEP
