"""With this folder on PYTHONPATH, gmpy2 is missing, in the tests and in any process that they start."""

raise ImportError("gmpy2 is hidden")
