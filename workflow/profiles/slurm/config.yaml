# For `peerwatt reproduce --profile slurm`. docs/clusters.md says how to adapt it.
executor: slurm
jobs: 100
local-cores: 1
latency-wait: 60
scheduler: greedy

# Every job is one thread of work. Memory is in MB, and time in minutes.
default-resources: {cpus_per_task: 1, mem_mb: 3000, runtime: 20} # for the other notebooks, and a paper that you add
set-threads:
  retrieve: 1
  generate: 1
  convert: 1
  ingest: 2 # Arrow parses CSV in parallel
  model: 1
  scenario: 1
  replicate: 1
  variant: 1
set-resources:
  retrieve: {mem_mb: 1000, runtime: 60}
  generate: {mem_mb: 3000, runtime: 10}
  convert: {mem_mb: 3000, runtime: 20}
  ingest: {cpus_per_task: 2, mem_mb: 4000, runtime: 30}
  model: {mem_mb: 3000, runtime: 10}
  scenario: {mem_mb: 6000, runtime: 60}
  variant: {mem_mb: 6000, runtime: 60}
  replicate: {mem_mb: 4000, runtime: 15}
  data_coverage: {mem_mb: 4000, runtime: 10}
  alvaro2016_copies: {mem_mb: 4000, runtime: 15}
  alvaro2016_figures: {mem_mb: 4000, runtime: 15}
  alvaro2016_fleet: {mem_mb: 4000, runtime: 15}
  alvaro2016_tables: {mem_mb: 4000, runtime: 15}
  claims: {mem_mb: 1000, runtime: 5}
  intervals: {mem_mb: 1000, runtime: 5}
  manifest: {mem_mb: 1000, runtime: 10}
  report: {mem_mb: 2000, runtime: 10}
