"""Questions beyond the answer: sensitivity, parametric optima, the dual, other optima and the range of the ratio."""
