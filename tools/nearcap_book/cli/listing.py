"""The command that lists parameters."""

import textwrap
from typing import Any

import click

_LIMITS = {
    "maxItems": "up to {} values",
    "minimum": "at least {:.10g}",
    "exclusiveMinimum": "above {:.10g}",
    "maximum": "at most {:.10g}",
    "exclusiveMaximum": "below {:.10g}",
}


@click.command()
@click.argument("name", metavar="[PAPER|CODE]", required=False)
def parameters(name: str | None) -> None:
    """List the parameters of a notebook, or of a code of `simulate`, with their meanings."""
    from nearcap import _checks
    from nearcap.codes import all_codes
    from nearcap_book import locations, runner
    from nearcap_book.items import PART_ONE
    from nearcap_book.parameters import chapter_model

    papers, codes = locations.papers(), all_codes()
    if name is None:
        click.echo(f"Papers, for `run`: {', '.join(papers)}")
        click.echo(f"Codes, for `simulate`: {', '.join(codes)}")
        return
    _checks.known_name("paper or code", name, dict.fromkeys([*papers, *codes]))
    if name in papers:
        click.echo(f"nearcap run {name}")
        _describe(chapter_model(name))
        click.echo(
            textwrap.fill(f"For --only: {', '.join([PART_ONE, *runner.item_names(name)])}", 79)
            + "\n"
        )
    if name in codes:
        click.echo(f"nearcap simulate {name}")
        _describe(codes[name])


def _describe(model: Any) -> None:
    from nearcap_book.parameters import ChapterParameters

    defaults, schemas = model.defaults(), model.model_json_schema()["properties"]
    for name in sorted(schemas, key=lambda name: name in ChapterParameters.model_fields):
        limits = ", ".join(_limits(schemas[name]))
        meaning = schemas[name].get("description", "") + (f" ({limits})" if limits else "")
        click.echo(f"  {name} = {defaults[name]!r}" if name in defaults else f"  {name} (required)")
        click.echo(textwrap.indent(textwrap.fill(meaning, 73), " " * 6))


def _limits(schema: dict[str, Any]) -> list[str]:
    """What the JSON schema of a parameter says of its value, or of each value in its list."""
    limits = [words.format(schema[key]) for key, words in _LIMITS.items() if key in schema]
    if "enum" in schema:
        limits.append(" or ".join(map(str, schema["enum"])))
    inner = [schema.get("items", {}), *schema.get("anyOf", [])]
    return limits + [limit for part in inner if part for limit in _limits(part)]
