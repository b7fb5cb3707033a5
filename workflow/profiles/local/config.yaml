# The settings that `peerwatt reproduce` runs Snakemake with.
rerun-incomplete: true
scheduler: greedy
latency-wait: 1
