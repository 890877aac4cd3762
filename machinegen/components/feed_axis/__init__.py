"""One feed axis in numbers: its parts, their dimensions, its loads, its checks and the selection.

The axis frame has x along the travel, away from the motor, y across it and z normal to the rails. The base carries
rails, screw and motor; the carriage carries blocks and nut. Either may be the one that moves.
"""
