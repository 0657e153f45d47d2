"""The command that writes a code's parity-check matrix to a file."""

from pathlib import Path

import click

from nearcap.errors import InputError
from nearcap_book.cli import options


@click.command()
@click.argument("code")
@options.named_values
@click.option("--out", type=options.FILE, required=True, help="An .alist, .mtx or .txt file.")
@click.option("--unpadded", is_flag=True, help="Do not fill the lists of an alist file with zeros.")
@options.seed
def export(
    code: str,
    pairs: list[tuple[str, str]],
    file: Path | None,
    out: Path,
    unpadded: bool,
    seed: str | None,
) -> None:
    """Write the parity-check matrix of CODE as alist or Matrix Market, or the frozen set of polar.

    CODE and its parameters are those of `nearcap simulate`. From an ensemble, the seed draws
    one code.
    """
    import numpy as np

    from nearcap import _checks, _files
    from nearcap.codes import Code, all_codes
    from nearcap.ldpc.files import EXTENSIONS, write_matrix
    from nearcap.parameters import naming_lines
    from nearcap_book.parameters import ChapterParameters

    codes, values = all_codes(), options.collect(pairs, file)
    chosen = codes[_checks.known_name("code", code, codes)].read(values)
    rng = np.random.default_rng(ChapterParameters.read(options.given({"seed": seed})).seed)
    _files.require_writable_folder("--out", out.parent)
    if unpadded and out.suffix.lower() != ".alist":
        options.note("--unpadded is not used, since only an alist file has padding")
    unused = rng.bit_generator.state
    with naming_lines(values, chosen.defaults()):
        if (frozen := chosen.frozen_set()) is not None:
            _checks.choice("the extension of --out", out.suffix.lower(), [".txt"])
            _files.write_files({out: (" ".join(map(str, sorted(frozen))) + "\n").encode()})
            click.echo(f"{out} lists {len(frozen)} frozen indices, counted from 0.", err=True)
            return
        _checks.choice("the extension of --out", out.suffix.lower(), EXTENSIONS)
        matrix = chosen.parity_check(rng)
    if matrix is None:
        sparse = [name for name in codes if codes[name].parity_check is not Code.parity_check]
        raise InputError(
            f"CODE must have a sparse parity-check matrix, as {', '.join(sparse)} do, got {code!r}"
        )
    if seed is not None and rng.bit_generator.state == unused:
        options.note(f"--seed is not used, since nothing in {code} is drawn at random")
    write_matrix(out, matrix, padded=not unpadded)
    click.echo(f"{out} has {matrix.shape[0]} checks on {matrix.shape[1]} bits.", err=True)
    if unsent := chosen.unsent_columns():
        advice = f"run `nearcap simulate ldpc` with -p punctured_last {unsent}"
        click.echo(f"The last {unsent} bits are not sent: {advice}.", err=True)
