"""One document model, its renderers, the reports written in it, and the charts."""
