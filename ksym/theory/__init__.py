"""The column, the girder and the column curve, solved by sympy, and the algebra that proves things."""
