"""The claims of five papers as data, and the computations that judge them."""
