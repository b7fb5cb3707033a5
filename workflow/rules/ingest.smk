rule ingest:
    """Read raw files into a canonical table."""
    input:
        script=script("ingest"),
        code=code("ingest"),
        raw=lambda wildcards: PLAN.raw_inputs(wildcards.dataset),
    output:
        paths.canonical("{dataset}"),
    log:
        "logs/ingest-{dataset}.log",
    params:
        job=told(lambda wildcards: PLAN.ingest(wildcards.dataset)),
    message:
        "ingest {wildcards.dataset}"
    shell:
        STEP
