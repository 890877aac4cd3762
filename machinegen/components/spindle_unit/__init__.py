"""A hollow spindle in two sets of angular-contact bearings: sizing, selection and solids, for any nose."""
