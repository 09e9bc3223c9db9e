"""The charts. Each function returns a matplotlib figure that reads as well in grey as in colour."""
