rule claims:
    """Set our values against the published ones."""
    input:
        inputs("claims"),
    output:
        CLAIMS,
        paths.record("claims"),
    log:
        paths.log("claims"),
    params:
        **told("claims"),
    message:
        "{params.title}"
    shell:
        "{params.command}"


rule intervals:
    """Say how each claim varies over the draws."""
    input:
        inputs("intervals"),
    output:
        interval_files(PLAN),
        paths.record("intervals"),
    log:
        paths.log("intervals"),
    params:
        **told("intervals"),
    message:
        "{params.title}"
    shell:
        "{params.command}"


rule manifest:
    """Say what the results were made from, as each job recorded it."""
    input:
        inputs("manifest"),
    output:
        "manifest.json",
        paths.record("manifest"),
    log:
        paths.log("manifest"),
    params:
        **told("manifest"),
    message:
        "{params.title}"
    shell:
        "{params.command}"


rule report:
    """Assemble the HTML page and the PDF."""
    input:
        inputs("report"),
    output:
        "report/index.html",
        "report/report.pdf",
        paths.record("report"),
    log:
        paths.log("report"),
    params:
        **told("report"),
    message:
        "{params.title}"
    shell:
        "{params.command}"
