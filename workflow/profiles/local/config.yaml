# The settings that `peerwatt reproduce` runs Snakemake with on this machine. A run under --profile takes none of them.
scheduler: greedy
latency-wait: 1
