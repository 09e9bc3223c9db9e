"""ksym load"""

import click

from ksym.cli import console, options


@click.command("load", short_help="The elastic buckling load, from E, I, L and the end springs.")
@click.option("-E", "modulus", required=True, metavar="VALUE", help="The modulus, with its unit.")
@click.option("-I", "inertia", required=True, metavar="VALUE", help="The second moment of area.")
@click.option("-L", "length", required=True, metavar="VALUE", help="The length.")
@click.option("--r1", required=True, metavar="VALUE", help="One end's rotational stiffness, or pinned or fixed.")
@click.option("--r2", required=True, metavar="VALUE", help="The other end's.")
@click.option("--lateral-spring", metavar="VALUE", help="A sway column's lateral stiffness.")
@options.frame
@options.as_json
def command(as_json: bool, **column: str) -> None:
    """Fathelbab's procedure: from real stiffnesses to xi, q, K and the critical load.

    \b
    Example:
      ksym load -E "200 GPa" -I "1e8 mm^4" -L "4 m" --r1 "50000 kN*m/rad" --r2 pinned --frame braced
    """
    from ksym.design.buckling import critical_load
    from ksym.exact import json_number

    found = critical_load(**column)
    ratios = {"xi_A": found.xi_a, "xi_B": found.xi_b, "kappa": found.kappa, "q": found.q, "K": found.k}
    loads, unit = {"P_E": found.euler_load.magnitude, "P_cr": found.load.magnitude}, f"{found.load.units:~C}"
    if as_json:
        numbers = {key: json_number(value) for key, value in (ratios | loads).items()}
        console.print_json({"format": "ksym-load", "version": 1, **numbers, "force_unit": unit})
    else:
        for key, value in (ratios | loads).items():
            print(f"{key:5} = {value:.6g} {unit if key in loads else ''}".rstrip())
