"""Each component owns its keys, its choice of parts, its checks and its solids."""
