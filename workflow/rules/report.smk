rule claims:
    """Set our values against the published ones. No earlier job is told the published ones."""
    input:
        script=script("claims"),
        code=code("claims"),
        ours=VALUES,
    output:
        CLAIMS,
    log:
        "logs/claims.log",
    params:
        job=told({"digest": digest(PLAN.snapshot)}),
    message:
        "judge the claims"
    shell:
        STEP


rule intervals:
    """Say how each claim varies over the draws."""
    input:
        script=script("intervals"),
        code=code("intervals"),
        ours=VALUES,
    output:
        INTERVALS,
    log:
        "logs/intervals.log",
    params:
        job=told({"digest": digest(PLAN.snapshot)}),
    message:
        "intervals over the draws"
    shell:
        STEP


rule manifest:
    """Record what the results were made from."""
    input:
        script=script("manifest"),
        code=code("manifest"),
        raw=[paths.raw(dataset) for dataset in PLAN.settings.datasets if dataset not in OWN],
        claims="claims.csv",
    output:
        "manifest.json",
    log:
        "logs/manifest.log",
    params:
        job=told({"digest": digest(PLAN.snapshot)}),
    message:
        "write the manifest"
    shell:
        STEP


rule report:
    """Assemble the HTML page and the PDF."""
    input:
        script=script("report"),
        code=code("report"),
        templates=TEMPLATES,
        exhibits=EXHIBITS + SPREAD,
        notebooks=NOTEBOOKS,
        ours=VALUES,
        claims=CLAIMS,
        manifest="manifest.json",
    output:
        "report/index.html",
        "report/report.pdf",
    log:
        "logs/report.log",
    params:
        job=told({"digest": digest(PLAN.snapshot)}),
    message:
        "assemble the report"
    shell:
        STEP
