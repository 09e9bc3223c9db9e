"""Making, writing and reading tables of K."""
