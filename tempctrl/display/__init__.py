"""How results are shown: in sentences, in a notebook, and in figures."""
