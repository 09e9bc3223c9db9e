"""A column's calculation, line by line."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from ksym.design import strength
from ksym.design.check import NOT_CHECKED, Case, ColumnCheck, Trial, columns_at, working_of
from ksym.design.column_file import Column, End
from ksym.design.joints import Share, column_share, girder_share
from ksym.documents.model import Block, Bullets, Document, Grid, Heading, Paragraph, Strong, Text, inlines, prose
from ksym.documents.reports.common import provenance
from ksym.markup import figure_text
from ksym.theory.girder import chart_stiffness
from ksym.theory.steel import CURVE_CHANGE, ELASTIC_CURVE, INELASTIC_CURVE, REDUCTIONS

_ADVISED_SLENDERNESS = 200


def _value(quantity: Any, unit: Any = None, digits: int = 4) -> str:
    shown = quantity if unit is None else quantity.to(unit)
    return f"{figure_text(shown.magnitude, digits)} {shown.units:~P}"


def _ratio(value: float) -> str:
    return f"{value:.3f}".replace("-", "−") if math.isfinite(value) else "∞"


def _inputs(column: Column, trial: Trial) -> Iterator[Block]:
    section = trial.section
    given = [
        ("Load", {"P_u" if column.method == "LRFD" else "P_a": column.load}),
        ("Lengths", {"L": column.length, "K_y*L_y": column.weak_axis_length}),
        ("Steel", {"F_y": column.yield_stress, "E": column.modulus}),
        (section.name, {"A": section.area, "I_x": section.inertia, "r_x": section.rx, "r_y": section.ry}),
    ]
    if column.lateral_spring is not None:
        given.append(("Lateral spring", {"k": column.lateral_spring}))
    lines: list[Text] = [f"A {column.frame} frame, with the strong axis bending in its plane; {column.method}."]
    for title, values in given:
        terms = [inlines(", ", prose(f"${key}$"), f" = {_value(value, digits=5)}") for key, value in values.items()]
        lines.append(inlines(f"{title}: ", inlines(*terms)[1:], "."))
    yield Heading("Given")
    yield Bullets(lines)


def _reduction(column: Column, trial: Trial, case: Case) -> Iterator[Block]:
    yield Heading("Stiffness reduction")
    if column.model == "none":
        yield Paragraph(prose("None was asked for, so $tau = 1$."))
        return
    formula, threshold = REDUCTIONS[column.model]
    lrfd = column.method == "LRFD"
    if column.model == "tau_a":
        ratio = f"P_u/({strength.PHI}*P_y)" if lrfd else f"{strength.OMEGA}*P_a/P_y"
    else:
        ratio = "P_u/P_y" if lrfd else f"{strength.METHODS['ASD'].alpha}*P_a/P_y"
    rule = f"${column.model} = {formula}$ = {case.tau:.3f}, since $p > {threshold}$."
    yield Bullets([
        inlines(prose("$P_y = F_y*A$"), f" = {_value(column.yield_stress * trial.section.area, column.load.units)}."),
        prose(f"$p = {ratio}$ = {trial.p:.3f}."),
        prose(rule if (trial.p or 0) > float(threshold) else f"${column.model} = 1$, since $p <= {threshold}$."),
    ])  # fmt: skip


def _joint(side: str, end: End, column: Column, trial: Trial, cases: tuple[Case, Case]) -> Iterator[Block]:
    yield Heading(f"End {side}")
    if end.g is not None:
        origin = f"for a base that is {end.base}" if end.base else "as given"
        yield Paragraph(
            inlines(prose(f"$G{side}$"), f" = {figure_text(end.g)}, {origin}. ", prose("It is not reduced by $tau$."))
        )
        return
    unit = column.load.units * column.length.units

    def row(title: str, share: Share, remark: str = "") -> list[Text]:
        own = f", E = {_value(share.member.modulus)}" if share.member.modulus is not None else ""
        sizes = (_value(share.member.inertia), _value(share.member.length), _value(share.stiffness, unit))
        return [title + remark + own, *sizes, f"{share.factor:.3f}", _value(share.factor * share.stiffness, unit)]

    columns = [column_share(member, column.modulus, cases[1].tau) for member in columns_at(end, column, trial.section)]
    girders = [girder_share(member, column.modulus, column.frame) for member in end.girders]
    rows = [row(f"Column {number}" if number > 1 else "This column", share) for number, share in enumerate(columns, 1)]
    for number, share in enumerate(girders, 1):
        remark = "" if share.member.far_end == "chart" else f", far end {share.member.far_end}"
        remark += "" if share.member.connection is None else f", connection {_value(share.member.connection)}"
        rows.append(row(f"Girder {number}", share, remark))
    below = sum((share.factor * share.stiffness).m_as(unit) for share in girders)
    if end.spring is not None:
        per_girder = int(chart_stiffness(column.frame))
        below += end.spring.m_as(unit) / per_girder
        rows.append(
            ["Spring", "", "", _value(end.spring, unit), f"1/{per_girder}", _value(end.spring / per_girder, unit)]
        )
    yield Grid([prose(text) for text in ("Member", "$I$", "$L$", "$E*I/L$", "$tau$ or $m$", "Product")], rows, "lrrrrr")
    lines = []
    for title, case in zip(("Elastic", "Inelastic"), cases, strict=True):
        above = sum(share.stiffness.m_as(unit) * (1 if case is cases[0] else share.factor) for share in columns)
        working = f" = {figure_text(above)} / {figure_text(below)} = {_ratio(case.g_a if side == 'A' else case.g_b)}."
        lines.append(inlines(f"{title}: ", prose(f"$G{side}$"), working))
    yield Bullets(lines)


def _side_by_side(column: Column, cases: tuple[Case, Case]) -> Iterator[Block]:
    capacity = (
        f"$phi*P_n = {strength.PHI}*F_cr*A$" if column.method == "LRFD" else f"$P_n/Omega = F_cr*A/{strength.OMEGA}$"
    )
    lines: dict[str, Callable[[Case], str]] = {
        "$tau$": lambda c: _ratio(c.tau),
        "$GA$": lambda c: _ratio(c.g_a),
        "$GB$": lambda c: _ratio(c.g_b),
    }
    if column.lateral_spring is not None:
        lines["$kappa = k*L^3/(tau*E*I)$"] = lambda c: _ratio(c.kappa)
        lines["Least $K$: that of the frame braced, with its own $G$"] = lambda c: _ratio(c.braced_k or 0)
    lines |= {
        "**K**, the lowest root of the buckling equation": lambda c: _ratio(c.k),
        "$K*L$": lambda c: _value(c.k * column.length),
        "Equivalent weak-axis length, $K*L/(r_x/r_y)$": lambda c: _value(c.equivalent_length),
        "Governing axis: the longer of that and $K_y*L_y$": lambda c: c.axis,
        "Slenderness: that length over $r_y$": lambda c: f"{c.slenderness:.1f}",
        "$F_e = pi^2*E/(K*L/r)^2$": lambda c: _value(c.euler_stress),
        "$lambda = F_y/F_e$": lambda c: _ratio(column.yield_stress.magnitude / c.euler_stress.magnitude),
        f"$F_cr = {INELASTIC_CURVE}*F_y$ up to $lambda = {CURVE_CHANGE}$, else $({ELASTIC_CURVE})*F_y$": lambda c: (
            _value(c.critical_stress)
        ),
        f"Strength, {capacity}": lambda c: _value(c.strength),
    }
    yield Heading("Effective length and strength")
    yield Grid(
        ["", "Elastic", "Inelastic"], [[prose(title), *map(show, cases)] for title, show in lines.items()], "lrr"
    )
    if cases[1].slenderness > _ADVISED_SLENDERNESS:
        yield Paragraph(f"The slenderness is above {_ADVISED_SLENDERNESS}, which AISC advises against.")


def _slenderness(column: Column, trial: Trial) -> Iterator[Block]:
    limits = strength.slenderness_limits(column.yield_stress, column.modulus)
    parts = (
        ("Flange: $b_f/(2*t_f)$", trial.section.flange_slenderness, strength.FLANGE_LIMIT),
        ("Web: $h/t_w$", trial.section.web_slenderness, strength.WEB_LIMIT),
    )
    lines = []
    for (title, value, factor), limit in zip(parts, limits, strict=True):
        verdict = "**slender**" if value > limit else "not slender"
        lines.append(prose(f"{title} = {value:g}, against ${factor}*sqrt(E/F_y)$ = {limit:.1f}: {verdict}."))
    yield Heading("Local buckling")
    yield Bullets(lines)


def _candidates(trials: tuple[Trial, ...], check: ColumnCheck, chosen: Trial) -> Iterator[Block]:
    rows = []
    for trial in trials:
        case = trial.inelastic
        numbers = [_ratio(case.k), case.axis, _value(case.strength)] if case else ["", "", ""]
        verdict = trial.problem or ("adequate, and the lightest" if trial is chosen else "adequate")
        rows.append([trial.section.name, _value(trial.section.area), *numbers, verdict])
    yield Heading("Candidates")
    yield Grid(["Section", "Area", "K", "Axis", "Strength", "Verdict"], rows, "lrrlrl")
    yield Paragraph(f"The calculation below is for {check.section}.")


def column_document(check: ColumnCheck, command: str | None) -> Document:
    column, chosen, trials = working_of(check)
    assert chosen.elastic and chosen.inelastic
    cases = (chosen.elastic, chosen.inelastic)
    if check.adequate:
        verdict = (
            f"{check.section} is {'the lightest section that is ' if trials[1:] else ''}adequate in flexural buckling."
        )
    else:
        among = "no section will do. The strongest is " if trials[1:] else ""
        verdict = f"NOT ADEQUATE: {among}{check.section}; {chosen.problem}."
    figures = (
        f" K = {check.k:.3f} ({check.elastic_k:.3f} if elastic). "
        f"The strength is {_value(check.design_strength)}, for a load of {_value(column.load)}."
    )
    blocks: list[Block] = [Paragraph((Strong(verdict), figures))]
    blocks += _candidates(trials, check, chosen) if trials[1:] else ()
    blocks += [*_inputs(column, chosen), *_reduction(column, chosen, cases[1])]
    for side, end in zip("AB", column.ends, strict=True):
        blocks += _joint(side, end, column, chosen, cases)
    blocks += [*_side_by_side(column, cases), *_slenderness(column, chosen), Heading("Not checked")]
    blocks += [
        Bullets([f"{item[0].upper()}{item[1:]}." for item in NOT_CHECKED]),
        *([provenance(command)] if command else []),
    ]
    return Document(column.title or f"Column check: {check.section}", blocks)
