"""The section on the elements that limit reliability: one table of their shares, with a column for each loss."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calculation.advice.contributors import Contributor, ContributorKind, Ranking
from ...calculation.losses import Loss

_LEAST_SHARE = 0.001
"""The others get no row for less than this, and a contributor is not called the largest for a lesser lead."""


@dataclass(frozen=True)
class ShareColumn:
    loss: Loss
    time: float | None


@dataclass(frozen=True)
class ShareRow:
    subject: str
    """Empty for the product."""
    contributor: Contributor | None
    """None in the row for all the others."""
    shares: list[float | None]
    """One for each column; None where that loss of the subject is not ranked."""


@dataclass(frozen=True)
class ContributorsView:
    columns: list[ShareColumn]
    rows: list[ShareRow]
    leading: list[Ranking]
    """The rankings of the product in which one contributor stands out."""
    has_subjects: bool
    has_joint_failures: bool
    has_kit: bool

    def per_cents(self, column: int) -> list[float | None]:
        return [None if (share := row.shares[column]) is None else 100 * share for row in self.rows]


def contributors_view(rankings: Sequence[Ranking], has_kit: bool) -> ContributorsView | None:
    if not rankings:
        return None
    columns = list(dict.fromkeys(ShareColumn(each.loss, each.time) for each in rankings))
    subjects = dict.fromkeys(each.subject for each in rankings)
    return ContributorsView(
        columns=columns,
        rows=[row for name in subjects for row in _rows([each for each in rankings if each.subject == name], columns)],
        leading=[each for each in rankings if not each.subject and _has_leader(each)],
        has_subjects=any(subjects),
        has_joint_failures=any(each.has_joint_failures for each in rankings),
        has_kit=has_kit and any(each.loss is Loss.DOWNTIME for each in rankings),
    )


def _has_leader(ranking: Ranking) -> bool:
    first, second = ranking.contributors[:2]
    return first.share > second.share + _LEAST_SHARE


def _rows(rankings: Sequence[Ranking], columns: Sequence[ShareColumn]) -> list[ShareRow]:
    """The rows of one subject. A contributor that is large in one loss is shown with its shares of the others too."""

    def key(contributor: Contributor) -> tuple[ContributorKind, tuple[str, ...]]:
        return contributor.kind, contributor.names

    shares = {ShareColumn(one.loss, one.time): {key(each): each.share for each in one.contributors} for one in rankings}
    listed = {key(each): each for ranking in rankings for each in ranking.largest}

    def row(contributor: Contributor | None, keys: Sequence[tuple[ContributorKind, tuple[str, ...]]]) -> ShareRow:
        sums = {column: sum(own.get(each, 0.0) for each in keys) for column, own in shares.items()}
        return ShareRow(rankings[0].subject, contributor, [sums.get(column) for column in columns])

    others = list(dict.fromkeys(each for own in shares.values() for each in own if each not in listed))
    rest = row(None, others)
    is_telling = any(share and share >= _LEAST_SHARE for share in rest.shares)
    return [row(each, [key(each)]) for each in listed.values()] + ([rest] if is_telling else [])
