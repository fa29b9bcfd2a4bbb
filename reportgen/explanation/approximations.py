"""Why a worked line may fall short of the model's figure. The templates have the words for each reason."""

from ..formula import EXACT, Derivation, approximate
from ..model import Structure

BY_CUTS = approximate("cuts")
"""The formula takes the likeliest minimal cut sets, and takes them as if they never coincided."""
COINCIDING_WAITS = approximate("coinciding-waits")
"""The formula takes elements as independent, though they run short of spares, or are checked, together."""
COINCIDING_STOPS = approximate("coinciding-stops")
"""The formula adds up causes of downtime as if they never coincided."""
FIRST_EMPTY_STOCK = approximate("first-empty-stock")
"""The formula adds up the waits for each stock, though only the first that runs out stops the product."""
NEGLIGIBLE_RATE = approximate("negligible-rate")
"""Some element never fails, or so seldom that a float cannot hold its rate."""


def has_backorders(structure: Structure, names: tuple[str, ...]) -> bool:
    """Whether a unit of these blocks can be missing for long: it waits for a spare, or has failed unnoticed."""
    return any(member.draws or member.hidden for member in structure.members_of(names))


def for_independent_items(structure: Structure, names: tuple[str, ...]) -> Derivation:
    """That of a formula which is exact for independent items that fail and are repaired."""
    if has_backorders(structure, names):
        return COINCIDING_WAITS
    return EXACT if all(member.rate for member in structure.members_of(names)) else NEGLIGIBLE_RATE
