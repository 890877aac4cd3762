"""A made-up kind of machine, which the product does not know: its keys and its plan."""
