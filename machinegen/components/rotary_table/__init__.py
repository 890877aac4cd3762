"""A rotary table with a worm drive, to stand alone or on another machine's table."""
