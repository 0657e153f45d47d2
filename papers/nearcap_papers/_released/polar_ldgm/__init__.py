"""What saved notebooks need of polar_ldgm."""

_PAPER, _FIRST = "nearcap_papers.polar_ldgm", "kept in polar_ldgm.of_0f314aa"

MOVED = {
    f"{_PAPER}.comparison": {
        "contenders": f"{_PAPER}.descriptions.DRS, {_FIRST}",
        "draw": f"nearcap_book.Plot, {_FIRST}",
        "rows": f"nearcap_book.Plot, {_FIRST}",
        "simulate": f"{_PAPER}.descriptions.DRS.at, {_FIRST}",
    },
    f"{_PAPER}.construction": {
        "best_rate": f"{_PAPER}.beyond.search.highest_rates, {_FIRST}",
        "drs_error_probabilities": f"{_PAPER}.construction.error_probabilities, {_FIRST}",
    },
    f"{_PAPER}.experiments": {
        "ErasureTransmission": f"{_PAPER}.beyond.erasure_experiment:ErasureTransmission",
    },
    f"{_PAPER}.families": {
        "bidiagonal_kernel": f"{_PAPER}.beyond.light_kernels:bidiagonal_kernel",
        "light_kernels": f"{_PAPER}.beyond.light_kernels:light_kernels",
    },
    f"{_PAPER}.lengths": {"rate_loss_exponent": f"{_PAPER}.lengths.rate_loss, {_FIRST}"},
}
