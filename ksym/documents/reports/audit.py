"""The audit of the papers."""

from collections import Counter

from ksym.documents.model import Block, Bullets, Code, Document, Grid, Heading, Paragraph, Strong, Text
from ksym.documents.reports.common import provenance
from ksym.literature.audit import PAPERS, Audit, AuditedClaim
from ksym.literature.claims import HOLDS, VERDICTS, Paper


def _row(claim: AuditedClaim, paper: Paper) -> list[Text]:
    place = claim.source.removeprefix(f"{paper.title}, ")
    verdict = claim.verdict if claim.verdict == HOLDS else Strong(claim.verdict)
    return [
        (Code(claim.id), f" ({place}). {claim.statement}"),
        verdict,
        f"{claim.evidence} ({claim.standing.capitalize()}.)",
    ]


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
            "The evidence ends with its kind: proved by exact algebra, certified by interval "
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
            Grid(["Claim", "Verdict", "Evidence"], [_row(claim, paper) for claim in claims], "lll"),
        ]
    return Document("An audit of five papers on the effective length factor", blocks)
