"""Members, their connections, and the beam model of a machine. Millimetres and newtons."""
