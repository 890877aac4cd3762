"""A main motor, an optional two-speed gearbox and a toothed belt: sizing, selection and solids."""
