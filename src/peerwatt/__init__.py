"""peerwatt: a reproducible research workflow for peer-to-peer electricity trading."""
