"""The geometry kernel turns recipes into solids, measures them and tests their clearance."""
