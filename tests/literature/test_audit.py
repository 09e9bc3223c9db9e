from dataclasses import replace

import ksym
from ksym.derivations.published import FORMS
from ksym.literature import claims, fathelbab
from tests.conftest import ROOT
from tests.documents.generated import without_versions

VERDICTS = {
    "fails": "fathelbab.smallest-root fathelbab.search-rule fathelbab.eq31 fathelbab.chart-unsafe salama.table2-exact "
    "salama.table2-salama-percent salama.table2-french-percent dumonteil.eq8-best notes.tau-rule notes.ex4-6-tau-rule "
    "notes.ex4-7-tau-rule",
    "misprinted in the copy checked": "fathelbab.eq28 dumonteil.eq1 mathcad.sway-equation notes.ex4-7-last-check",
    "holds on a narrower range": "salama.eq5-accuracy salama.eq8-accuracy salama.eq9-accuracy salama.eq10-accuracy "
    "dumonteil.eq4-accuracy dumonteil.eq6-accuracy dumonteil.eq8-accuracy dumonteil.eq8-improves",
}


def test_the_verdicts_and_that_the_page_is_current(ksym_cli, tmp_path):
    found = {claim["id"]: claim for claim in ksym_cli("audit", "--json", "-o", "audit.md").json["claims"]}
    for verdict, names in VERDICTS.items():
        assert {name for name, claim in found.items() if claim["verdict"] == verdict} == set(names.split())
    assert "(100, 50) is 7.478, not 7.476" in found["salama.table2-exact"]["evidence"]
    assert found["notes.ex4-7-k"]["verdict"] == "within chart-reading error"
    assert without_versions(tmp_path / "audit.md") == without_versions(ROOT / "docs" / "audit.md")


def test_each_kind_of_check_can_fail():
    false = replace(FORMS["g-sway"], equation=FORMS["g-sway"].equation.replace("36", "35"))
    checks = [
        claims.equation(false),
        claims.equation(false, "GA = GB", "by a correction that does not help"),
        claims.values(("K", "1.29", lambda: 1.3173), reading=1),
        claims.values(("K", "1.31", lambda: 1.3173)),
        claims.column([("1", "1")], ["1.318"], lambda a, b: 1.3173, "certified"),
        claims.accuracy(ksym.formulas["french-sway"], "-1.0", "1.0", ("0.5", "10")),
        fathelbab._working("P*y - m", "-m/EI", "A*sin(mu*x) + m/P"),
        fathelbab._working("P*y - m", "m/EI", "A*sin(mu*x) - m/P"),
        fathelbab._constants("A*sin(mu*x) + B*cos(mu*x) + m/P", "m/P", "-m/P", "m*mu/P", 1, "L/2"),
    ]
    assert {check().verdict for check in checks} == {"fails"}
