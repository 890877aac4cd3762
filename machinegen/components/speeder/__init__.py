"""A planetary step-up head for a slower machine's spindle: its keys, choice, loads, checks, solids and summary."""
