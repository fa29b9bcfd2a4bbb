"""The section on the elements that limit reliability: a table for the product, and one for its nodes and functions."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calculation.advice.contributors import Contributor, ContributorKind, Ranking
from ...calculation.losses import Loss

_LEAST_SHARE = 0.001
"""The others get no row for less than this, and a contributor is not called the largest for a lesser lead."""
_MOST_OF_A_SUBJECT = 3


@dataclass(frozen=True)
class ShareColumn:
    """One loss of the product, with an entry for each row of the table."""

    ranking: Ranking
    shares: list[float]

    @property
    def sizes(self) -> list[float]:
        """The contributions themselves."""
        return [share * self.ranking.total for share in self.shares]


@dataclass(frozen=True)
class ContributorsView:
    rows: list[Contributor | None]
    """None stands for all the others."""
    columns: list[ShareColumn]
    leading: list[Ranking]
    """The rankings of the product in which one contributor stands out."""
    of_subjects: list[tuple[Ranking, list[Contributor]]]
    """The few largest contributors to each node or function."""
    is_of_components: bool
    has_joint_failures: bool
    has_kit: bool
    losses: set[Loss]

    @property
    def has_several_alike(self) -> bool:
        return any(row and (row.count or 0) > 1 for row in self.rows)


def contributors_view(rankings: Sequence[Ranking], has_kit: bool) -> ContributorsView | None:
    """A contributor that is large in one loss of the product is shown with its shares of the others too."""
    if not rankings:
        return None
    own = [each for each in rankings if not each.subject]
    listed = {_key(each): each for ranking in own for each in ranking.largest}
    columns = []
    for ranking in own:
        shares = {_key(each): each.share for each in ranking.contributors}
        rest = sum(share for key, share in shares.items() if key not in listed)
        columns.append(ShareColumn(ranking, [*(shares.get(key, 0.0) for key in listed), rest]))
    has_rest = any(each.shares[-1] >= _LEAST_SHARE for each in columns)
    return ContributorsView(
        rows=[*listed.values(), *[None] * has_rest],
        columns=columns if has_rest else [ShareColumn(each.ranking, each.shares[:-1]) for each in columns],
        leading=[each for each in own if each.contributors[0].share > each.contributors[1].share + _LEAST_SHARE],
        of_subjects=[(each, each.largest[:_MOST_OF_A_SUBJECT]) for each in rankings if each.subject],
        is_of_components=any(kind is ContributorKind.COMPONENT for kind, _ in listed),
        has_joint_failures=any(each.has_joint_failures for each in rankings),
        losses={each.loss for each in rankings},
        has_kit=has_kit and any(each.loss is Loss.DOWNTIME for each in rankings),
    )


def _key(contributor: Contributor) -> tuple[ContributorKind, tuple[str, ...]]:
    return contributor.kind, contributor.names
