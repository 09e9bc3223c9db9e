"""One column from its members to its strength, and the lightest of several sections."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ksym.design import strength
from ksym.design.column_file import Column, End, Section, column_from, read_column
from ksym.design.joints import Member, joint_g
from ksym.design.units import ratio
from ksym.errors import InputError
from ksym.exact import json_number
from ksym.files import PathLike
from ksym.markup import html_table
from ksym.solver.fast import k

NOT_CHECKED = (
    "bending, and its interaction with the axial load",
    "torsional and flexural-torsional buckling",
    "leaning columns, and the stability of the storey as a whole",
    "axial load in the girders, and the alignment chart's other assumptions",
    "the bracing that holds the weak axis; weak_axis_length is taken as given",
    "connections, base plates, shear, fire and serviceability",
)


@dataclass(frozen=True)
class Case:
    """The calculation at one τ. Lengths, stresses and forces are pint quantities."""

    tau: float
    g_a: float
    g_b: float
    kappa: float
    k: float
    braced_k: float | None  # with a lateral spring: the K of the frame buckling without sway
    equivalent_length: Any
    axis: str  # "strong" or "weak", whichever governs
    slenderness: float
    euler_stress: Any
    critical_stress: Any
    strength: Any


@dataclass(frozen=True)
class Trial:
    """One section, worked through. `problem` says why it is not adequate, if it is not."""

    section: Section
    problem: str
    p: float | None = None
    elastic: Case | None = None
    inelastic: Case | None = None


@dataclass(frozen=True, repr=False)
class ColumnCheck:
    """The lightest adequate section, or else the strongest. G and K include τ; `design_strength` has units."""

    section: str
    adequate: bool
    g_a: float
    g_b: float
    k: float
    elastic_k: float
    tau: float
    design_strength: Any
    _column: Column
    _chosen: Trial
    _trials: tuple[Trial, ...]

    def to_dict(self) -> dict[str, Any]:
        """What `ksym column --json` prints. Forces and lengths are in the units of the load and the length."""
        column, chosen = self._column, self._chosen
        assert chosen.elastic and chosen.inelastic

        def numbers(case: Case) -> dict[str, Any]:
            values = {"G_A": case.g_a, "G_B": case.g_b, "K": case.k, "tau": case.tau, "kappa": case.kappa}
            values |= {"KL_eq": case.equivalent_length.magnitude, "slenderness": case.slenderness}
            values["design_strength"] = case.strength.magnitude
            return {key: json_number(value) for key, value in values.items()} | {"governing_axis": case.axis}

        return {
            "format": "ksym-column",
            "version": 1,
            "section": self.section,
            "adequate": self.adequate,
            "problem": chosen.problem,
            **numbers(chosen.inelastic),
            "load": column.load.magnitude,
            "force_unit": f"{column.load.units:~C}",
            "length_unit": f"{column.length.units:~C}",
            "frame": column.frame,
            "method": column.method,
            "tau_model": column.model,
            "elastic": numbers(chosen.elastic),
            "candidates": [
                {"section": trial.section.name, "adequate": not trial.problem, "problem": trial.problem}
                | (numbers(trial.inelastic) if trial.inelastic else {})
                for trial in self._trials
            ],
            "not_checked": list(NOT_CHECKED),
        }

    def __repr__(self) -> str:
        verdict = "adequate" if self.adequate else "not adequate"
        return f"<ColumnCheck {self.section}: K = {self.k:.3f}, strength {self.design_strength:.4g~P}, {verdict}>"

    def _repr_html_(self) -> str:
        values = (self.tau, self.g_a, self.g_b, self.k, self.elastic_k)
        return html_table(repr(self)[1:-1], ("τ", "GA", "GB", "K", "elastic K"), [[f"{v:.3f}" for v in values]])


def columns_at(end: End, column: Column, section: Section) -> list[Member]:
    """The column itself, then the others at its joint."""
    others = (replace(m, inertia=section.inertia) if m.inertia is None else m for m in end.columns)
    return [Member(section.inertia, column.length), *others]


def _g(end: End, column: Column, section: Section, frame: str, tau: float | None) -> float:
    if end.g is not None:  # a recommended or stated G is never reduced
        return end.g
    columns = [m if tau is not None else replace(m, tau=None) for m in columns_at(end, column, section)]
    return joint_g(columns, end.girders, frame=frame, modulus=column.modulus, spring=end.spring, tau=tau or 1)


def _case(column: Column, section: Section, tau: float | None) -> Case:
    """With a τ of None, every column is elastic."""
    g_a, g_b = (_g(end, column, section, column.frame, tau) for end in column.ends)
    kappa, braced = 0.0, None
    if column.lateral_spring is not None:
        kappa = ratio(column.lateral_spring * column.length**3 / (column.modulus * section.inertia)) / (tau or 1)
        # A stiff spring makes the frame buckle without sway, and its girders then give 2EI/L, not 6EI/L.
        braced = k(*(_g(end, column, section, "braced", tau) for end in column.ends), frame="braced")
    factor = max(k(g_a, g_b, frame=column.frame, kappa=kappa), braced or 0)
    if factor == math.inf:
        raise InputError("the column is a mechanism: it can sway, and both its ends are pinned")
    equivalent = strength.equivalent_length(factor, column.length, section.rx, section.ry)
    axis = "strong" if equivalent >= column.weak_axis_length else "weak"
    slenderness = ratio(max(equivalent, column.weak_axis_length) / section.ry)
    euler, critical = strength.buckling_stresses(slenderness, column.yield_stress, column.modulus)
    available = (strength.METHODS[column.method].resistance * critical * section.area).to(column.load.units)
    return Case(tau or 1.0, g_a, g_b, kappa, factor, braced, equivalent, axis, slenderness, euler, critical, available)


def _trial(column: Column, section: Section) -> Trial:
    loading = (column.load, section.area, column.yield_stress)
    p = strength.load_ratio(*loading, column.model, column.method)
    tau = strength.stiffness_reduction(*loading, model=column.model, method=column.method)
    elastic, inelastic = (_case(column, section, None), _case(column, section, None if column.model == "none" else tau))
    flange, web = strength.slenderness_limits(column.yield_stress, column.modulus)
    problem = ""
    if inelastic.strength < column.load:
        problem = "its strength is below the load"
    elif section.flange_slenderness > flange or section.web_slenderness > web:
        part = "flange" if section.flange_slenderness > flange else "web"
        problem = f"its {part} is slender, and the strength of slender sections is not computed here"
    return Trial(section, problem, p, elastic, inelastic)


def check_column(source: PathLike | Mapping[str, Any]) -> ColumnCheck:
    """Work through a column file, or a dict with the same keys."""
    column = column_from(source) if isinstance(source, Mapping) else read_column(source)
    trials, refusals = [], []
    for section in sorted(column.sections, key=lambda section: section.area):
        try:
            trials.append(_trial(column, section))
        except InputError as error:  # it yields, or negative restraint leaves it unstable; another may do
            refusals.append(InputError(f"{section.name}: {error}"))
            trials.append(
                Trial(section, "the load is at or past yield" if isinstance(error, strength.PastYield) else str(error))
            )
    worked = [(trial, trial.elastic, trial.inelastic) for trial in trials if trial.elastic and trial.inelastic]
    if not worked:
        raise refusals[-1]
    adequate = [entry for entry in worked if not entry[0].problem]
    chosen, elastic, case = adequate[0] if adequate else max(worked, key=lambda entry: entry[2].strength)
    return ColumnCheck(
        chosen.section.name, bool(adequate), case.g_a, case.g_b, case.k, elastic.k, case.tau, case.strength,
        column, chosen, tuple(trials),
    )  # fmt: skip


def working_of(check: ColumnCheck) -> tuple[Column, Trial, tuple[Trial, ...]]:
    """The column as read, the chosen section's trial, and all the trials from lightest to heaviest."""
    return check._column, check._chosen, check._trials
