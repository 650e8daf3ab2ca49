"""`meltemi export` and `meltemi compare`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from meltemi.base.atomic import write_together
from meltemi.base.errors import InputError
from meltemi.base.notes import Notes
from meltemi.base.source import Source
from meltemi.cli.analysis import require_folder
from meltemi.cli.terminal import say, show_table, show_warnings

if TYPE_CHECKING:
    from meltemi.formats.polars import PolarOptions

# Each may be given once for all the files, or once for each in turn.
WindUnit = Annotated[
    list[str] | None, typer.Option(metavar="UNIT", help="Of a file's wind: kn, m/s, km/h or mph.")
]
SpeedUnit = Annotated[
    list[str] | None, typer.Option(metavar="UNIT", help="Of its boat speeds: the same, or s/nm.")
]
Decimal = Annotated[
    list[str] | None, typer.Option(metavar="MARK", help="Its decimal mark, if that is in doubt.")
]
Encoding = Annotated[list[str] | None, typer.Option(metavar="NAME", help="Its code page, such as cp1254.")]
Sheet = Annotated[list[str] | None, typer.Option(metavar="NAME", help="The sheet to read from a workbook.")]
Tack = Annotated[list[str] | None, typer.Option(metavar="SIDE", help="In a seaway: starboard, port or mean.")]
Boat = Annotated[
    list[str] | None, typer.Option(metavar="NAME", help="In ORC's file: her reference, sail number or name.")
]
_FORMAT_HELP = "pol, csv, expedition, orc, orc-extended, xlsx, card or card-png. Default: by OUT's extension."


def export(
    polar: Annotated[Path, typer.Argument(metavar="RESULT.nc", help="A polar.nc, or any other polar file.")],
    out: Annotated[
        Path, typer.Argument(metavar="OUT.pol", help="Ends in .pol, .csv, .txt, .xlsx, .pdf or .png.")
    ],
    format_name: Annotated[str | None, typer.Option("--format", metavar="NAME", help=_FORMAT_HELP)] = None,
    tack: Tack = None,
    wind_unit: WindUnit = None,
    speed_unit: SpeedUnit = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    boat: Boat = None,
    fill: Annotated[
        bool,
        typer.Option("--fill", help="For a router: a speed from calm to gale and from 0 to 180 degrees."),
    ] = False,
    percent: Annotated[
        str | None, typer.Option(metavar="N", help="Take this share of her speeds, such as 90.")
    ] = None,
    motor_speed: Annotated[
        str | None, typer.Option(metavar="KN", help="Her speed under engine. The polar is then filled.")
    ] = None,
    motor_below: Annotated[
        str | None, typer.Option(metavar="KN", help="She motors where she would sail slower than this.")
    ] = None,
    sail_sets: Annotated[
        bool, typer.Option("--sail-sets", help="Also write a file for each sail set, beside OUT.")
    ] = False,
) -> None:
    """Write a polar for routing software or a spreadsheet, or as a target card."""
    from meltemi.formats.polars import FORMATS, PolarOptions, read_polar, write_polar
    from meltemi.formats.polars.writing import format_of

    chosen, source, notes = format_name or format_of(out.name), Source.read(polar), Notes()
    routing = {"fill": str(fill), "percent": percent, "motor_speed": motor_speed, "motor_below": motor_below}
    with _keys_as_flags():
        (options,) = _options(
            1,
            tack=tack,
            wind_unit=wind_unit,
            speed_unit=speed_unit,
            decimal=decimal,
            encoding=encoding,
            sheet=sheet,
            boat=boat,
            **{name: [value] for name, value in routing.items() if value is not None},
        )
        files = {out: write_polar(read_polar(source, options, notes), chosen, notes)}
        for path, name in (_set_files(source, out) if sail_sets else {}).items():
            alone = PolarOptions(tack=options.tack or "mean", percent=options.percent, sails=name)
            files[path] = write_polar(read_polar(source, alone), chosen)
    for path in files:
        if path.is_dir() or (path.exists() and path.samefile(polar)):
            raise InputError(
                f"{path} is {'a folder' if path.is_dir() else 'the file being read'}: choose another name."
            )
    write_together(files)
    if sail_sets:
        notes.warn("A sail set's own file is never filled: it has 0.0 wherever that set cannot be carried.")
    show_warnings(notes.warnings)
    say(f"Written: {', '.join(map(str, files))} ({FORMATS[chosen].description})")


def _set_files(source: Source, out: Path) -> dict[Path, str]:
    """Return a file's name for each sail set."""
    from meltemi.formats.netcdf import is_netcdf, read_result
    from meltemi.formats.polars.sail_sets import sail_sets
    from meltemi.formats.text import fold

    if not is_netcdf(source):
        raise InputError(f"{source.name} has no sail sets: only a polar.nc has", "sail_sets")
    paths: dict[Path, str] = {}
    for number, name in enumerate(sail_sets(read_result(source), source.name), 1):
        path = out.with_stem(f"{out.stem}-{fold(name).replace(' ', '-')[:80]}")
        paths[path.with_stem(f"{path.stem}-{number}") if path in paths else path] = name
    return paths


def compare(
    polars: Annotated[
        list[Path], typer.Argument(metavar="A B [C...]", help="Polars in any format that we read.")
    ],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR")] = Path("results/compare"),
    winds: Annotated[
        str | None,
        typer.Option(metavar="TWS:SHARE,...", help="The wind over a course, as in 8:30,12:50,16:20."),
    ] = None,
    tack: Tack = None,
    wind_unit: WindUnit = None,
    speed_unit: SpeedUnit = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    boat: Boat = None,
) -> None:
    """Overlay polars, with their differences from the first in knots and in seconds a mile.

    Give an option of the files once for all of them, or once for each in turn.
    """
    from meltemi.analyses.compare.workflow import compare_files
    from meltemi.output.dataset import notes_of

    require_folder(output)
    with _keys_as_flags():
        options = _options(
            len(polars),
            tack=tack,
            wind_unit=wind_unit,
            speed_unit=speed_unit,
            decimal=decimal,
            encoding=encoding,
            sheet=sheet,
            boat=boat,
        )
        made = compare_files(
            [Source.read(path) for path in polars], options, _shares(winds) if winds else None
        )
    from meltemi.output.folder import ResultFolder

    ResultFolder(output, "compare").write(made.files)
    show_table(made.report.summary)
    show_warnings(notes_of(made.dataset).warnings)
    say(f"Written to {output}: {', '.join(made.files)}")


def _options(count: int, **given: Sequence[str] | None) -> list["PolarOptions"]:
    from pydantic import ValidationError

    from meltemi.formats.polars import PolarOptions

    chosen = {name: values for name, values in given.items() if values}
    for name, values in chosen.items():
        if len(values) not in (1, count):
            raise InputError(f"Give {_flag(name)} once, or once for each file.")
    try:
        return [
            PolarOptions.model_validate(
                {name: values[index % len(values)] for name, values in chosen.items()}
            )
            for index in range(count)
        ]
    except ValidationError as error:
        first = error.errors()[0]
        if isinstance(cause := first.get("ctx", {}).get("error"), InputError):
            raise InputError(cause.message, cause.key or str(first["loc"][0])) from None
        raise InputError(f"{_flag(str(first['loc'][0]))} is {first['input']!r}. {first['msg']}.") from None


def _shares(text: str) -> dict[float, float]:
    shares: dict[float, float] = {}
    try:
        for part in text.split(","):
            wind, _, share = part.partition(":")
            shares[float(wind)] = shares.get(float(wind), 0.0) + float(share.strip().removesuffix("%") or 1.0)
    except ValueError:
        raise InputError(
            f"--winds needs knots and shares, as in --winds 8:30,12:50,16:20, not {text!r}."
        ) from None
    return shares


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")


@contextmanager
def _keys_as_flags() -> Iterator[None]:
    """The readers name the key that would settle a doubt; here that is an option."""
    try:
        yield
    except InputError as error:
        if error.key is None:
            raise
        raise InputError(f"{error.message.rstrip('.')} (option {_flag(error.key)}).") from None
