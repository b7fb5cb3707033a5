rule model:
    """Build one of a paper's PV, EV or consumption models."""
    input:
        inputs("{paper}{draw}-model-{model}"),
    output:
        directory(paths.model("{paper}{draw}", "{model}")),
        paths.record("{paper}{draw}-model-{model}"),
    log:
        paths.log("{paper}{draw}-model-{model}"),
    wildcard_constraints:
        paper=one_of(PAPERS),
        draw=paths.FURTHER_DRAW,
        model=r"\w+",
    params:
        **told("{paper}{draw}-model-{model}"),
    priority: 2
    message:
        "{params.title}"
    shell:
        "{params.command}"
