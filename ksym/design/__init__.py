"""From real members to G, the stiffness reduction, and a steel column's strength."""
