"""A column file, read and checked. Every key is either understood or an error."""

import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ksym.design.joints import Member, base_g, read_tau
from ksym.design.strength import read_method, read_model
from ksym.design.units import quantity, ratio
from ksym.errors import InputError, located, quoted, unknown
from ksym.exact import read_number, to_float
from ksym.files import PathLike, input_file, text_encoding
from ksym.restraint import read_frame
from ksym.theory.girder import FAR_ENDS

_VERSION = 1
_INERTIA = "second moment of area"
_MOST_BYTES = 1_000_000
_RADIUS_SLACK = 0.03  # between rx and √(Ix/A), each rounded as the manuals print them


@dataclass(frozen=True)
class Section:
    name: str
    area: Any
    inertia: Any
    rx: Any
    ry: Any
    flange_slenderness: float
    web_slenderness: float


@dataclass(frozen=True)
class End:
    """A stated G (`base` names it, if it is a base's), or else the other members at the joint."""

    g: float | None = None
    base: str | None = None
    columns: tuple[Member, ...] = ()  # an `inertia` of None is the section being checked
    girders: tuple[Member, ...] = ()
    spring: Any = None


@dataclass(frozen=True)
class Column:
    title: str
    frame: str
    method: str
    model: str
    load: Any
    length: Any
    weak_axis_length: Any
    yield_stress: Any
    modulus: Any
    lateral_spring: Any
    sections: tuple[Section, ...]
    ends: tuple[End, End]


def _table(given: Any, required: tuple[str, ...], optional: tuple[str, ...] = ()) -> Mapping[str, Any]:
    if not isinstance(given, Mapping):
        raise InputError(f"{quoted(given)} must be a table of keys, such as {(required + optional)[0]} = …")
    for key in given:
        if key not in required + optional:
            raise unknown("key", key, required + optional)
    if missing := [key for key in required if key not in given]:
        raise InputError(f"{', '.join(missing)} {'are' if missing[1:] else 'is'} missing")
    return given


def _each(given: Mapping[str, Any], key: str, read: Any) -> tuple[Any, ...]:
    entries, results = given.get(key, []), []
    for number, entry in enumerate(entries if isinstance(entries, list | tuple) else [entries], 1):
        with located(f"{key} {number}"):
            results.append(read(entry))
    return tuple(results)


def _optional(given: Mapping[str, Any], key: str, kind: str, sign: str = "positive") -> Any:
    return quantity(given[key], kind, key, sign=sign) if key in given else None


def _plain(given: Mapping[str, Any], key: str) -> float:
    with located(key):
        return to_float(read_number(given[key]))


def _section(entry: Any) -> Section:
    given = _table(entry, ("name", "A", "Ix", "ry", "flange_slenderness", "web_slenderness"), ("rx",))
    area, inertia = quantity(given["A"], "area", "A"), quantity(given["Ix"], _INERTIA, "Ix")
    ry = quantity(given["ry"], "length", "ry")
    computed = ((inertia / area) ** 0.5).to(ry.units)
    rx = quantity(given["rx"], "length", "rx") if "rx" in given else computed
    if abs(ratio(rx / computed) - 1) > _RADIUS_SLACK:
        raise InputError(f"rx is {rx:.4g~P}, but Ix and A give {computed:.4g~P}; one of the three is mistyped")
    slenderness = {key: _plain(given, key) for key in ("flange_slenderness", "web_slenderness")}
    for key, value in slenderness.items():
        if not 0 < value < math.inf:
            raise InputError(f"{key} must be a positive number")
    return Section(str(given["name"]), area, inertia, rx, ry, **slenderness)


def _member(given: Mapping[str, Any]) -> Member:
    if (far_end := given.get("far_end", "chart")) not in FAR_ENDS:
        raise unknown("far_end", far_end, FAR_ENDS)
    return Member(
        _optional(given, "I", _INERTIA),
        quantity(given["length"], "length", "length"),
        _optional(given, "E", "stress"),
        far_end,
        _optional(given, "connection", "rotational stiffness", "not negative"),
        read_tau(given["tau"]) if "tau" in given else None,
    )


def _end(entry: Any) -> End:
    given = _table(entry, (), ("columns", "girders", "spring", "base", "G"))
    if "base" in given or "G" in given:
        if len(given) > 1:
            raise InputError(f"{' and '.join(list(given)[:2])} cannot go together: base and G each settle the end")
        return End(base_g(given["base"]), given["base"]) if "base" in given else End(_plain(given, "G"))
    columns = _each(given, "columns", lambda entry: _member(_table(entry, ("length",), ("I", "E", "tau"))))
    girders = _each(
        given, "girders", lambda entry: _member(_table(entry, ("I", "length"), ("E", "far_end", "connection")))
    )
    if not girders and "spring" not in given:
        raise InputError("nothing restrains this end: girders, spring, base or G is missing")
    return End(None, None, columns, girders, _optional(given, "spring", "rotational stiffness", "any"))


def column_from(data: Any) -> Column:
    if isinstance(data, Mapping) and data.get("version", _VERSION) not in (_VERSION, str(_VERSION)):
        raise InputError(f"version {quoted(data['version'])} is not one that this ksym reads; it reads {_VERSION}")
    given = _table(
        data,
        ("frame", "load", "length", "weak_axis_length", "Fy", "E", "section", "end"),
        ("version", "title", "method", "tau", "lateral_spring"),
    )
    frame = read_frame(given["frame"])
    if "lateral_spring" in given and frame == "braced":
        raise InputError('lateral_spring is for a column that can sway; set frame = "sway"')
    if not (sections := _each(given, "section", _section)):
        raise InputError("section is missing")
    with located("end"):
        named = _table(given["end"], ("A", "B"))
    ends = []
    for side in "AB":
        with located(f"end.{side}"):
            ends.append(_end(named[side]))
    return Column(
        str(given.get("title", "")),
        frame,
        read_method(given.get("method", "LRFD")),
        read_model(given.get("tau", "tau_b")),
        quantity(given["load"], "force", "load"),
        quantity(given["length"], "length", "length"),
        quantity(given["weak_axis_length"], "length", "weak_axis_length", sign="not negative"),
        quantity(given["Fy"], "stress", "Fy"),
        quantity(given["E"], "stress", "E"),
        _optional(given, "lateral_spring", "lateral stiffness", "not negative"),
        sections,
        (ends[0], ends[1]),
    )


def read_column(name: PathLike) -> Column:
    path = input_file(name)
    with located(path.name):
        if path.stat().st_size > _MOST_BYTES:
            raise InputError("it is past the limit of 1 MB for a column file")
        text = path.read_text(encoding=text_encoding(path, advice="save it as UTF-8"))
        try:
            data = tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(
                f'this is not valid TOML: {error}. A value with a unit goes in quotes, as "15 ft"'
            ) from None
        return column_from(data)
