"""The audit of the papers."""

from collections import Counter

from ksym.documents.model import Block, Bullets, Code, Document, Grid, Heading, Paragraph, Strong, Text
from ksym.documents.reports.common import provenance
from ksym.literature.audit import PAPERS, Audit, AuditedClaim
from ksym.literature.claims import HOLDS, VERDICTS


def _entry(claim: AuditedClaim) -> Text:
    verdict = claim.verdict.capitalize()
    place = claim.source.removeprefix(next(p.title for p in PAPERS if claim.id.startswith(p.key))).lstrip(", ")
    return (
        Code(claim.id), f" ({place}). {claim.statement} ", Strong(verdict) if claim.verdict != HOLDS else verdict,
        f" ({claim.standing}). {claim.evidence}",
    )  # fmt: skip


def audit_document(audit: Audit, command: str | None) -> Document:
    by_paper = {paper: [c for c in audit.claims if c.id.startswith(f"{paper.key}.")] for paper in PAPERS}
    counts = {paper: Counter(claim.verdict for claim in claims) for paper, claims in by_paper.items()}
    blocks: list[Block] = [
        Paragraph(
            f"{len(audit.claims)} claims of five papers on K were checked by computing them. The copies checked are "
            "machine transcriptions, so a misprint may be the copy's and not the authors'. The claims are restated in "
            "ksym's words, and a stated accuracy is taken to the digits in which it is given. The verdicts mean:"
        ),
        Bullets([(Strong(f"{verdict.capitalize()}:"), f" {meaning}.") for verdict, meaning in VERDICTS.items()]),
        Paragraph(
            "After each verdict stands the kind of evidence: proved by exact algebra, certified by interval "
            "arithmetic, sampled, or computed in ordinary arithmetic. A negative error is unsafe, and u is π/K."
        ),
        Grid(
            ["Paper", "Holds", "Narrower range", "Chart reading", "Misprinted", "Fails"],
            [[paper.title, *(str(counts[paper][verdict]) for verdict in VERDICTS)] for paper in PAPERS],
            "lrrrrr",
            "The number of claims with each verdict.",
        ),
        *([provenance(command)] if command else []),
    ]
    for paper, claims in by_paper.items():
        blocks += [
            Heading(paper.title),
            Paragraph(f"{paper.citation}.", keep_with_next=True),
            Bullets(list(map(_entry, claims))),
        ]
    return Document("An audit of five papers on the effective length factor", blocks)
