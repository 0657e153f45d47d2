"""What saved notebooks need of polar_ldgm."""

_PAPER, _FIRST = "nearcap_papers.polar_ldgm", "kept in polar_ldgm.of_0f314aa"

MOVED = {
    f"{_PAPER}.comparison": {
        "contenders": f"{_PAPER}.designs.Design, {_FIRST}",
        "draw": f"nearcap_book.Plot, {_FIRST}",
        "rows": f"nearcap_book.Plot, {_FIRST}",
        "simulate": f"{_PAPER}.designs.Design.experiment, {_FIRST}",
    },
    f"{_PAPER}.construction": {
        "best_rate": f"{_PAPER}.designs.highest_rates, {_FIRST}",
        "drs_error_probabilities": f"{_PAPER}.construction.error_probabilities, {_FIRST}",
    },
    f"{_PAPER}.lengths": {"rate_loss_exponent": f"{_PAPER}.lengths.rate_loss, {_FIRST}"},
}
