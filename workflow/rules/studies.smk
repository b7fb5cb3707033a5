rule scenario:
    """Run a paper's scenario notebook for one scenario."""
    input:
        inputs("{paper}{draw}-{scenario}"),
    output:
        directory(paths.scenario("{paper}{draw}", "{scenario}")),
        paths.notebook("{paper}{draw}", "{scenario}"),
        paths.record("{paper}{draw}-{scenario}"),
    log:
        paths.log("{paper}{draw}-{scenario}"),
    wildcard_constraints:
        paper=one_of(PAPERS),
        draw=paths.FURTHER_DRAW,
        scenario=one_of(name for paper in PAPERS.values() for name in paper.scenarios),
    params:
        **told("{paper}{draw}-{scenario}"),
    priority: 1
    message:
        "{params.title}"
    shell:
        "{params.command}"


rule engine_check:
    """Hold a paper's fast engines to their references, on a sample of this run's problems."""
    input:
        inputs("{paper}/engine-check"),
    output:
        paths.engine_check("{paper}"),
        paths.record("{paper}/engine-check"),
    log:
        paths.log("{paper}/engine-check"),
    wildcard_constraints:
        paper=one_of(PAPERS),
    params:
        **told("{paper}/engine-check"),
    priority: 2
    message:
        "{params.title}"
    shell:
        "{params.command}"


rule replicate:
    """Compute a paper's tables, and our side of each claim, on a further draw."""
    input:
        inputs("{paper}{draw}-figures"),
    output:
        paths.values("{paper}{draw}"),
        directory("{paper}{draw}/tables"),
        paths.notebook("{paper}{draw}", "figures"),
        paths.record("{paper}{draw}-figures"),
    log:
        paths.log("{paper}{draw}-figures"),
    wildcard_constraints:
        paper=one_of(PAPERS),
        draw=paths.FURTHER_DRAW.rstrip("?"),
    params:
        **told("{paper}{draw}-figures"),
    message:
        "{params.title}"
    shell:
        "{params.command}"


for job in [job for chapter in (paths.DATA_CHAPTER, *PAPERS) for job in topic_jobs(PLAN, chapter)]:

    rule:
        name:
            re.sub(r"[.-]", "_", job.id)
        input:
            inputs(job.id),
        output:
            job.outputs,
            paths.record(job.id),
        log:
            paths.log(job.id),
        params:
            **told(job.id),
        message:
            "{params.title}"
        shell:
            "{params.command}"
