rule ingest:
    """Read raw files into a canonical table."""
    input:
        script=script("ingest"),
        code=code("ingest"),
        raw=lambda wildcards: [] if wildcards.dataset in OWN else paths.raw(wildcards.dataset),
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
