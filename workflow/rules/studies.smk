rule scenario:
    """Run a paper's scenario notebook for one scenario."""
    input:
        script=script("notebook"),
        code=lambda wildcards: notebook_code(wildcards.paper, "scenario"),
        models=lambda wildcards: PLAN.models(wildcards.paper),
    output:
        directory(paths.scenario("{paper}", "{scenario}")),
        paths.notebook("{paper}", "{scenario}"),
    log:
        "logs/{paper}-{scenario}.log",
    wildcard_constraints:
        paper=one_of(PAPERS),
        scenario=one_of(name for paper in PAPERS.values() for name in paper.scenarios),
    params:
        job=told(scenario_job),
    message:
        "{wildcards.paper}: scenario {wildcards.scenario}"
    shell:
        STEP


for chapter, notebook in {paths.DATA_CHAPTER: "coverage", **dict.fromkeys(PAPERS, "figures")}.items():

    rule:
        name:
            f"{chapter}_{notebook}"
        input:
            script=script("notebook"),
            code=notebook_code(chapter, notebook),
            results=PLAN.chapter_inputs(chapter),
        output:
            PLAN.exhibit_files(chapter),
            [paths.values(chapter)] if chapter in PAPERS else [],
            paths.notebook(chapter, notebook),
        log:
            f"logs/{chapter}-{notebook}.log",
        params:
            job=told(chapter_job(chapter, notebook)),
        message:
            f"{chapter}: figures and tables"
        shell:
            STEP
