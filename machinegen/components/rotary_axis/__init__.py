"""What every rotary axis has: its keys, its hub with the bearing, and the duty of its drive."""
