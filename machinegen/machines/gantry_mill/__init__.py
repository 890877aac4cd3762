"""A welded mill with a portal, in three layouts."""
