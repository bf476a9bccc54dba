"""Branch and cut, whose tree is the certificate. Start reading at `search.py`."""
