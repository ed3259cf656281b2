"""Problems made to order, small enough to be done on paper."""
