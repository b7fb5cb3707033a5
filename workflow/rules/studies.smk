rule scenario:
    """Run a paper's scenario notebook for one scenario."""
    input:
        script=script("notebook"),
        code=lambda wildcards: notebook_code(wildcards.paper, "scenario"),
        models=lambda wildcards: PLAN.models(wildcards.paper, draw_of(wildcards)),
    output:
        directory(paths.scenario("{paper}{draw}", "{scenario}")),
        paths.notebook("{paper}{draw}", "{scenario}"),
    log:
        "logs/{paper}{draw}-{scenario}.log",
    wildcard_constraints:
        paper=one_of(PAPERS),
        draw=paths.FURTHER_DRAW,
        scenario=one_of(name for paper in PAPERS.values() for name in paper.scenarios),
    params:
        job=told(scenario_job),
    priority: 1
    message:
        "{wildcards.paper}{wildcards.draw}: scenario {wildcards.scenario}"
    shell:
        STEP


rule replicate:
    """Compute a paper's tables, and our side of each claim, on a further draw."""
    input:
        script=script("notebook"),
        code=lambda wildcards: notebook_code(wildcards.paper, PLAN.tables_notebook(wildcards.paper)),
        results=lambda wildcards: PLAN.chapter_inputs(wildcards.paper, draw_of(wildcards)),
    output:
        paths.values("{paper}{draw}"),
        directory("{paper}{draw}/tables"),
        paths.notebook("{paper}{draw}", "figures"),
    log:
        "logs/{paper}{draw}-figures.log",
    wildcard_constraints:
        paper=one_of(PAPERS),
        draw=paths.FURTHER_DRAW.rstrip("?"),
    params:
        job=told(lambda wildcards: chapter_job(wildcards.paper, PLAN.tables_notebook(wildcards.paper), draw_of(wildcards))),
    message:
        "{wildcards.paper}{wildcards.draw}: tables"
    shell:
        STEP


for chapter, notebook in [(chapter, name) for chapter in CHAPTERS for name in PLAN.topic_notebooks(chapter)]:

    rule:
        name:
            f"{chapter}_{notebook}".replace("-", "_")
        input:
            script=script("notebook"),
            code=notebook_code(chapter, notebook),
            results=PLAN.chapter_inputs(chapter),
        output:
            PLAN.saved_by(chapter, notebook),
            [paths.values(chapter)] if chapter in PAPERS and notebook == PLAN.tables_notebook(chapter) else [],
            paths.topic_notebook(chapter, notebook),
        log:
            f"logs/{chapter}.{notebook}.log",
        params:
            job=told(chapter_job(chapter, notebook)),
        message:
            f"{chapter}: {notebook} notebook"
        shell:
            STEP
