"""Shows that each of a chapter's claims can fail."""

from nearcap_book import locations, text


def _holding(claims):
    return {claim.id for claim in claims if claim.comparison.finding}


def broken_by(sound, *broken):
    """The ids of the claims that hold on `sound` evidence and not on some `broken` evidence.

    Each argument is what a judging function yields. Every claim that holds must be broken.
    """
    holding, stopped = _holding(sound), set()
    for claims in broken:
        stopped |= holding & {claim.id for claim in claims if not claim.comparison.finding}
    assert stopped == holding, f"nothing here stops {sorted(holding - stopped)} from holding"
    return stopped


def assert_every_claim_can_fail(paper, *shown):
    """`shown` are results of `broken_by`. They must cover all that holds in the ledger."""
    ledger = text.read_csv(locations.COMMITTED_FIGURES / paper / "claims.csv")
    wanted = {row["id"] for row in ledger if row["verdict"] == "holds"}
    missing = wanted - set().union(*shown)
    assert not missing, f"no test sees {sorted(missing)} hold and then stop holding"
