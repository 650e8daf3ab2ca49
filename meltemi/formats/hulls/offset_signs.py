"""Heights that a table gives without their signs, above and below its load waterline."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from meltemi.formats.hulls.offset_labels import Kind
from meltemi.formats.hulls.offset_sections import Curve
from meltemi.formats.hulls.reading import Reading

_SIGNED = (Kind.KEEL, Kind.RABBET, Kind.CHINE, Kind.BUTTOCK)


def with_signs(reading: Reading, curves: Sequence[Curve]) -> list[Curve]:
    """Put below the water what lies inside the load waterline, if waterlines go below it and no height does."""
    waterlines = [each for each in curves if each.kind is Kind.WATERLINE]
    datum = next((each for each in waterlines if each.z[0] == 0.0), None)
    wet = [each.y > 0.0 for each in waterlines if each.z[0] < 0.0]
    heights = [each.z for each in curves if each.kind in _SIGNED]
    if datum is None or not wet or not heights or reading.keys.up or np.any(np.less(heights, 0.0)):
        return list(curves)
    if not np.any(np.greater(heights, 0.0) & np.any(wet, axis=0)):
        return list(curves)
    reading.warn(
        "the heights have no signs, so those within the load waterline's half-breadth were taken as below it, "
        "and the rest as above. Check her lines plan."
    )
    afloat = np.nan_to_num(datum.y)

    def signed(curve: Curve) -> Curve:
        below = afloat > (0.0 if curve.kind in (Kind.KEEL, Kind.RABBET) else np.nan_to_num(curve.y))
        return replace(curve, z=np.where(below, -curve.z, curve.z))

    return [signed(each) if each.kind in _SIGNED else each for each in curves]
