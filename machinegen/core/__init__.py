"""Frames, materials, checks, shape recipes, parts and the machine tree. Lengths are in millimetres."""
