"""The beam model: every member as beam elements, joined by the connections. Millimetres and newtons."""
