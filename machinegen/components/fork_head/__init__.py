"""A fork head that swivels a motor spindle about A and C: its keys, choice, loads, checks, solids and summary."""
