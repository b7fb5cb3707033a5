rule model:
    """Build one of a paper's PV, EV or consumption models."""
    input:
        script=script("model"),
        code=model_code,
        data=model_data,
    output:
        directory(paths.model("{paper}{draw}", "{model}")),
    log:
        "logs/{paper}{draw}-model-{model}.log",
    wildcard_constraints:
        paper=one_of(PAPERS),
        draw=paths.FURTHER_DRAW,
        model=r"\w+",
    params:
        job=told(lambda wildcards: PLAN.model(wildcards.paper, wildcards.model, draw_of(wildcards))),
    priority: 2
    message:
        "{wildcards.paper}{wildcards.draw}: {wildcards.model} model"
    shell:
        STEP
