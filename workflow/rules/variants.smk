# Matched inputs, experiments and the control. Each runs the working cells of the paper's own notebooks.


rule variant:
    """Run a paper's scenarios on changed settings."""
    input:
        inputs("{paper}/{variant}"),
    output:
        directory(paths.variant_work("{paper}/{variant}")),
        paths.record("{paper}/{variant}"),
    log:
        paths.log("{paper}/{variant}"),
    wildcard_constraints:
        paper=one_of(PAPERS),
        variant=one_of(name for paper in PAPERS.values() for name in paper.variants),
    params:
        **told("{paper}/{variant}"),
    priority: 1
    message:
        "{params.title}"
    shell:
        "{params.command}"


for paper in PLAN.varied_papers():

    rule:
        name:
            f"{paper}_variant_claims"
        input:
            inputs(f"{paper}/variant-claims"),
        output:
            paths.variant_values(paper),
            [directory(f"{paper}/{name}/tables") for name in PAPERS[paper].variants],
            paths.record(f"{paper}/variant-claims"),
        log:
            paths.log(f"{paper}/variant-claims"),
        params:
            **told(f"{paper}/variant-claims"),
        message:
            "{params.title}"
        shell:
            "{params.command}"
