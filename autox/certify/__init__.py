"""Certification: a venue of its own leads one client through a checklist, and plays everyone else."""
