"""Raw files to canonical tables: retrieval, readers and sample generators."""
