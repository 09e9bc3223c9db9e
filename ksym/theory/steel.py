"""AISC 360's column curve and stiffness reductions, as written. `lambda` is Fy/Fe."""

INELASTIC_CURVE = "0.658^lambda"
ELASTIC_CURVE = "0.877/lambda"
CURVE_CHANGE = "2.25"

# Each τ, and the load ratio p up to which it is 1. The derivation "tau" obtains both from column curves.
REDUCTIONS = {"tau_a": ("-2.724*p*ln(p)", "0.39"), "tau_b": ("4*p*(1 - p)", "0.5")}
