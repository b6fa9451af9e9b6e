"""Scenarios: YAML scripts that are played against a real venue. docs/scenarios.md describes the format."""
