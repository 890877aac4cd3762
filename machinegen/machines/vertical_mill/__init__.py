"""A vertical machining centre: a welded C-frame with the table in X and Y, and the head on the column."""
