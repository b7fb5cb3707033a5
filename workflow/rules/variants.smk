# Matched inputs, experiments and the control. Each runs the working cells of the paper's own notebooks.


rule variant:
    """Run a paper's scenarios on changed settings."""
    input:
        script=script("variant"),
        code=variant_code,
        models=lambda wildcards: PLAN.models(wildcards.paper),
        stand_ins=lambda wildcards: list(PLAN.stand_ins(wildcards.paper, wildcards.variant).values()),
    output:
        directory(paths.variant_work("{paper}/{variant}")),
    log:
        "logs/{paper}/{variant}.log",
    wildcard_constraints:
        paper=one_of(PAPERS),
        variant=one_of(name for paper in PAPERS.values() for name in paper.variants),
    params:
        job=told(variant_job),
    priority: 1
    message:
        "{wildcards.paper}: {wildcards.variant}"
    shell:
        STEP


for paper in PLAN.varied_papers():

    rule:
        name:
            f"{paper}_variant_claims"
        input:
            script=script("variant_claims"),
            code=code("variant_claims") + notebook_code(paper, PLAN.tables_notebook(paper)),
            described=PLAN.chapter_inputs(paper),
            variants=[paths.variant_work(f"{paper}/{name}") for name in PAPERS[paper].variants],
        output:
            paths.variant_values(paper),
            [directory(f"{paper}/{name}/tables") for name in PAPERS[paper].variants],
        log:
            f"logs/{paper}/variant-claims.log",
        params:
            job=told(
                {
                    "paper": paper,
                    "source": notebook_source(paper, PLAN.tables_notebook(paper)).relative_to(ROOT).as_posix(),
                    "digest": digest(PLAN.variant_claims(paper)),
                }
            ),
        message:
            f"{paper}: claims under each variant"
        shell:
            STEP
