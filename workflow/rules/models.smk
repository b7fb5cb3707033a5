rule model:
    """Build one of a paper's PV, EV or consumption models."""
    input:
        script=script("model"),
        code=model_code,
        data=model_data,
    output:
        directory(paths.model("{paper}", "{model}")),
    log:
        "logs/{paper}-model-{model}.log",
    wildcard_constraints:
        paper=one_of(PAPERS),
        model=r"\w+",
    params:
        job=told(lambda wildcards: PLAN.model(wildcards.paper, wildcards.model)),
    message:
        "{wildcards.paper}: {wildcards.model} model"
    shell:
        STEP
