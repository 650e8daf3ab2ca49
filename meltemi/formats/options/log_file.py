"""What settles an instrument log that is ambiguous."""

from typing import Literal

from meltemi.base.table import Table, key

SpeedUnit = Literal["kn", "m/s", "km/h", "mph"]


class LogColumns(Table):
    """The headings of a table's columns, where they are not the usual ones."""

    time: str | None = key(None, "Time, with or without its date.")
    date: str | None = key(None, "Date, if it stands apart from the time.")
    awa: str | None = key(None, "Apparent wind angle, positive or 0 to 180 from starboard.")
    aws: str | None = key(None, "Apparent wind speed.")
    twa: str | None = key(None, "True wind angle from the bow; used only without the apparent wind.")
    tws: str | None = key(None, "True wind speed; used only without the apparent wind.")
    stw: str | None = key(None, "Speed through the water, by her log.")
    sog: str | None = key(None, "Speed over the ground.")
    cog: str | None = key(None, "Course over the ground.")
    heading: str | None = key(None, "Compass heading; used only without a course.")
    heel: str | None = key(None, "Heel.")
    rpm: str | None = key(None, "Engine speed.")
    tack: str | None = key(None, "Port or starboard, for wind angles that have no sign.")


class LogFile(Table):
    """Only tables need these: NMEA states its own units."""

    columns: LogColumns = LogColumns()
    wind_unit: SpeedUnit = key("kn", "Unit of a table's wind speeds, where its headings give none.")
    speed_unit: SpeedUnit = key("kn", "Unit of a table's boat speeds, where its headings give none.")
    day_first: bool | None = key(None, "Whether 08/07/24 in a table is 8 July; left out, its dates decide.")
