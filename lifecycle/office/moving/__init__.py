"""Moving in from another system: the shadow book, the comparison of bills and the cut-over."""
