"""What joins the package to Snakemake and to the notebooks."""
