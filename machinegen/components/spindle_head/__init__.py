"""A belt-driven spindle in its cast housing, with the motor on top. Its nose takes a tool or a chuck."""
