"""The manual's page of case keys, made from the schema: `python -m meltemi.case.reference`."""

import json
import sys
from collections.abc import Iterator
from typing import Any

from meltemi.case.root import Case

Schema = dict[str, Any]

_PREAMBLE = """\
# Case file reference

<!-- Made by `python -m meltemi.case.reference > docs/case-reference.md`. Edit meltemi/case/, not this page. -->

A case is a TOML file. A command needs only the tables that it uses, and an unknown key is an error. Paths are
relative to the case file. A key without a default is estimated where it is needed, and the result lists the estimate.

A number is in the unit shown. In quotes it may have a unit of its own or a decimal comma: `"36 ft 4 in"`,
`"13,500 lb"`, `"11,92"`. See [numbers as people type them](tables.md#numbers-in-a-case).

`--set table.key=value` changes a key for one run; an entry of a list goes by its number or name
(`--set sea.chop.hs=0.8`), and an empty value removes the key. `meltemi new` lists worked examples to start from.
"""
_BOUNDS = {"minimum": "≥", "exclusiveMinimum": ">", "maximum": "≤", "exclusiveMaximum": "<"}
_TYPES = {"string": "text", "boolean": "true or false", "integer": "whole number", "object": "table"}


def reference() -> str:
    schema = Case.model_json_schema()
    return "\n".join([_PREAMBLE, *_pages(schema, "", "Top level", "", schema["$defs"])])


def _pages(table: Schema, path: str, title: str, lead: str, known: Schema) -> Iterator[str]:
    rows: list[str] = []
    inner: list[str] = []
    for name, field in table["properties"].items():
        options = _options(field, known)
        entries = [entry for option in options for entry in _options(option.get("items", {}), known)]
        nested = next((each for each in (*options, *entries) if "properties" in each), None)
        if nested:
            heading = f"`[{path}{name}]`" if nested in options else f"`[[{path}{name}]]`"
            about = nested.get("description") or field.get("description", "")
            about += "".join(f" A list{_at_most(form)}." for form in options if "maxItems" in form)
            inner += _pages(nested, f"{path}{name}.", heading, " ".join(about.split()), known)
            continue
        default = field.get("default")
        shown = "" if default in (None, "", [], {}) else f"`{json.dumps(default, ensure_ascii=False)}`"
        shown = "required" if name in table.get("required", ()) else shown
        cells = (f"`{name}`", _kind(field, known), field.get("unit", ""), shown, field.get("description", ""))
        rows.append(f"| {' | '.join(cell.replace('|', '&#124;') for cell in cells)} |")
    header = ["| Key | Takes | Unit | Default | Meaning |", "|---|---|---|---|---|"]
    yield "\n".join([f"## {title}", "", *([lead, ""] if lead else []), *header, *rows, ""])
    yield from inner


def _options(field: Schema, known: Schema) -> list[Schema]:
    """Return the forms that a key may take."""
    forms = [
        known[each["$ref"].rpartition("/")[2]] if "$ref" in each else each
        for each in field.get("anyOf", [field])
    ]
    return [form for form in forms if form.get("type") != "null"]


def _at_most(form: Schema) -> str:
    return f" of up to {form['maxItems']:,}" if "maxItems" in form else ""


def _kind(field: Schema, known: Schema) -> str:
    kinds = []
    for form in _options(field, known):
        kind = form.get("type", "any value")
        if "enum" in form or "const" in form:
            kinds.append(
                ", ".join(f"`{json.dumps(choice)}`" for choice in form.get("enum", [form.get("const")]))
            )
        elif "prefixItems" in form:
            kinds.append(f"list of {len(form['prefixItems'])}")
        elif kind == "array":
            kinds.append(f"list{_at_most(form)}, each {_kind(form.get('items', {}), known)}")
        else:
            bounds = " and ".join(
                f"{sign} {form[name]:.10g}" for name, sign in _BOUNDS.items() if name in form
            )
            kinds.append(
                f"{'file' if form.get('format') == 'file' else _TYPES.get(kind, kind)} {bounds}".strip()
            )
    return "; or ".join(kinds)


if __name__ == "__main__":
    sys.stdout.buffer.write(reference().encode())
