"""Stacking the designs' results, as they come and in any order, into one dataset."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xarray as xr

from hullgen.arrays import FloatArray
from meltemi.analyses.study.sampling import coordinate_name
from meltemi.base import limits
from meltemi.base.errors import InputError
from meltemi.base.notes import Estimate, Notes, without_figures
from meltemi.base.table import suggestion
from meltemi.case.measure import MeasureTable
from meltemi.case.study import StudyTable
from meltemi.designs.measures import OutsideAxisError, described, measured
from meltemi.designs.record import Field, Record, Status, with_missing_flag
from meltemi.output.dataset import flag_attributes, variable_table

# These share the names of axes with other analyses, so theirs get a prefix.
_OWN_AXES = ("resistance", "seastate")
_MOST_WARNINGS = 30
_BODY_PLANS = (("design", "body_y"), ("design", "body_z"))


@dataclass
class _Stack:
    """One variable of every design."""

    like: Field
    values: np.ndarray
    given: np.ndarray  # for each design, whether it has this variable

    @classmethod
    def of(cls, like: Field, count: int) -> "_Stack":
        kind = like.values.dtype.kind
        is_kept = kind in "fO" or "flag_values" in like.attrs  # other integers become floats, to hold NaN
        dtype = like.values.dtype if is_kept else float
        return cls(like, _blank((count, *like.values.shape), np.dtype(dtype)), np.zeros(count, dtype=bool))

    def put(self, index: int, values: np.ndarray) -> None:
        shape = self.values.shape[1:]
        self.given[index] = True
        if values.shape == shape:
            self.values[index, ...] = values
            return
        if np.greater(values.shape, shape).any():  # an axis differs between designs
            grown = _blank((self.given.size, *np.maximum(shape, values.shape)), self.values.dtype)
            grown[(slice(None), *map(slice, shape))] = self.values
            self.values = grown
        self.values[index : index + 1][(slice(None), *map(slice, values.shape))] = values

    def common(self) -> np.ndarray | None:
        """Return the values if every design has the same."""
        rows = self.values[self.given]
        if rows.dtype == object:
            return rows[0] if (rows == rows[0]).all() else None
        return rows[0] if np.allclose(rows, rows[0], rtol=1e-9, atol=0.0) else None


def _blank(shape: tuple[int, ...], dtype: np.dtype) -> np.ndarray:
    return np.full(shape, {"f": np.nan, "O": ""}.get(dtype.kind, -1), dtype=dtype)


@dataclass
class Collection:
    table: StudyTable
    designs: FloatArray  # a row for each design, a column for each key
    measures: Sequence[MeasureTable]
    _stacks: dict[tuple[str, str], _Stack] = field(default_factory=dict)
    # The first design that has it, its text there, and how many have it.
    _warnings: dict[str, tuple[int, str, int]] = field(default_factory=dict)
    # The first design that has it, its value there, and whether the others' differ.
    _estimates: dict[str, tuple[int, Estimate, bool]] = field(default_factory=dict)
    _bytes: dict[tuple[str, str], int] = field(default_factory=dict)
    _is_full: bool = False  # the body plans have made way

    def __post_init__(self) -> None:
        count = len(self.designs)
        self.status = np.zeros(count, dtype=np.int8)
        self.reasons = np.full(count, "", dtype=object)

    def add(self, index: int, record: Record) -> None:
        self.status[index], self.reasons[index] = record.status, record.reason
        for analysis, fields in record.results.items():
            for name, each in fields.items():
                if stack := self._stacks.get((analysis, name)):
                    stack.put(index, each.values)
                else:
                    self._put((analysis, name), index, each)
        for name in self.table.keep or ():
            analysis, _, variable = name.partition(".")
            if analysis in record.results and variable not in record.results[analysis]:
                raise InputError(
                    f"The {analysis} result has no '{variable}'. {_advice(analysis, variable)}", "study.keep"
                )
        for number, measure in enumerate(self.measures):
            if fields := record.results.get(measure.analysis, {}):
                try:
                    value = measured(measure, fields, f"study.measure.{number}")
                except OutsideAxisError as error:  # it may lie within the next design's
                    value = np.nan
                    record.notes.warn(f"The measure {measure.title} has no value: {error}")
                key = ("measure", measure.title)
                attrs = {} if key in self._stacks else described(measure, fields)
                self._put(key, index, Field((), np.array(value), attrs))
        self._remember(index, record.notes)

    def _put(self, key: tuple[str, str], index: int, variable: Field) -> None:
        if key not in self._bytes:
            self._make_room(key, variable.values.nbytes * len(self.designs))
        if self._is_full and key in _BODY_PLANS:
            return
        if key not in self._stacks:
            self._stacks[key] = _Stack.of(variable, len(self.designs))
        self._stacks[key].put(index, variable.values)

    def _make_room(self, key: tuple[str, str], size: int) -> None:
        """Give up the body plans, which `keep` does not choose, before refusing a study for its size."""
        self._bytes[key] = size
        if sum(self._bytes.values()) <= limits.STUDY_BYTES:
            return
        self._is_full = True
        for plan in _BODY_PLANS:
            self._stacks.pop(plan, None)
            self._bytes[plan] = 0
        if sum(self._bytes.values()) > limits.STUDY_BYTES:
            raise InputError(
                f"The results of {len(self.designs):,} designs would pass the limit of "
                f"{limits.STUDY_BYTES // limits.MEGABYTE} MB. Name the variables that you need, as in keep = "
                '["polar.beat_vmg"], or use fewer speeds, angles or waves.',
                "study.keep",
            )

    def _remember(self, index: int, notes: Notes) -> None:
        """Count warnings that differ only in their figures as one."""
        for kind, text in {without_figures(text): text for text in notes.warnings}.items():
            *first, count = self._warnings.get(kind, (index, text, 0))
            self._warnings[kind] = (*min((index, text), tuple(first)), count + 1)  # type: ignore[assignment]
        for estimate in notes.estimates:
            first_index, known, differs = self._estimates.get(estimate.key) or (index, estimate, False)
            if index > first_index and (differs or estimate is known):
                continue
            shown = (index, estimate) if index < first_index else (first_index, known)
            self._estimates[estimate.key] = (*shown, differs or estimate.value != known.value)

    def notes(self) -> Notes:
        notes, count = Notes(), len(self.designs)
        if self._is_full:
            notes.warn("The body plans are left out, to keep the study within its limit on size.")
        for _, (index, estimate, differs) in sorted(self._estimates.items()):
            notes.estimate(
                estimate.key,
                estimate.value + (f" (design {index}; it varies)" if differs else ""),
                estimate.reason,
            )
        warnings = sorted(self._warnings.values(), key=lambda each: (-each[2], each))
        for index, text, number in warnings[:_MOST_WARNINGS]:
            notes.warn(f"In {number} of {count} designs, as in no. {index}: {text}")
        if len(warnings) > _MOST_WARNINGS:
            notes.warn(
                f"There are {len(warnings) - _MOST_WARNINGS} rarer warnings. Run a design alone to see its own."
            )
        return notes

    def idle_keys(self) -> list[str]:
        """Return the keys that changed no measure, between designs that differ in nothing else."""
        stacks = [stack.values for (kind, _), stack in self._stacks.items() if kind == "measure"]
        solved = self.status == Status.SOLVED
        if not stacks or not solved.any():
            return []
        designs, measures, idle = self.designs[solved], np.column_stack(stacks)[solved], []
        for column, key in enumerate(self.table.vary):
            others = np.delete(designs, column, axis=1)
            _, first, group = np.unique(others, axis=0, return_index=True, return_inverse=True)
            twin = first[group.ravel()]
            same = np.allclose(measures, measures[twin], rtol=1e-12, atol=0.0, equal_nan=True)
            if same and np.isfinite(measures).any() and (designs[:, column] != designs[twin, column]).any():
                idle.append(key)
        return idle

    def dataset(self) -> xr.Dataset:
        """Return everything, on the axes of the grid or else along `design`."""
        table, names = self.table, [coordinate_name(key) for key in self.table.vary]
        on_grid = table.sample == "grid"
        axes = tuple(names) if on_grid else ("design",)
        shape = tuple(len(table.values_of(key)) for key in table.vary) if on_grid else (len(self.designs),)

        def laid_out(
            values: np.ndarray, attrs: dict[str, Any], dims: tuple[str, ...] = ()
        ) -> tuple[Any, ...]:
            return (*axes, *dims), values.reshape(*shape, *values.shape[1:]), attrs

        coordinates: dict[str, Any] = {"design": laid_out(np.arange(len(self.designs), dtype=np.int32), {})}
        for name, key, column in zip(names, table.vary, self.designs.T, strict=True):
            coordinates[name] = (name, table.values_of(key)) if on_grid else ("design", column)
        variables = {
            "status": laid_out(self.status, flag_attributes(Status)),
            "reason": laid_out(self.reasons, {}),
        }
        variables |= {name: laid_out(values, {}) for name, values in self._ranking().items()}

        # For an axis that moves from design to design, a coordinate that does not.
        steady: dict[str, str] = {}
        for (analysis, name), stack in sorted(self._stacks.items()):
            prefix = f"{analysis}_" if analysis in _OWN_AXES else ""
            dims, attrs = tuple(prefix + dim for dim in stack.like.dims), stack.like.attrs
            if stack.like.is_coordinate and (common := stack.common()) is not None:
                coordinates[prefix + name] = (dims, common.astype(stack.like.values.dtype), attrs)
                if len(dims) == 1 and common.dtype != object:
                    steady.setdefault(dims[0], prefix + name)
                continue
            if "flag_values" in attrs:
                attrs = with_missing_flag(attrs, stack.values.dtype)
            whole = name if analysis == "design" else f"{analysis}_{name}"
            taken = whole in names or whole in dims
            variables[f"{whole}_result" if taken else whole] = laid_out(stack.values, attrs, dims)
        swaps = {dim: name for dim, name in steady.items() if dim not in coordinates}
        return xr.Dataset(variables, coordinates).swap_dims(swaps)

    def _ranking(self) -> dict[str, np.ndarray]:
        """Return which designs meet every constraint and, of those, the order by the objective."""
        accepted, rank = self.status == Status.SOLVED, np.full(len(self.designs), np.nan)
        found = {each.title: self._stacks.get(("measure", each.title)) for each in self.measures}
        values = {title: stack.values if stack else rank.copy() for title, stack in found.items()}
        for each in self.measures:
            accepted &= np.array([each.breach(value) is None for value in values[each.title]])
        if objective := next((each for each in self.measures if each.goal), None):
            cost = values[objective.title] * (1.0 if objective.goal == "least" else -1.0)
            ranked = np.flatnonzero(accepted & np.isfinite(cost))
            rank[ranked[np.argsort(cost[ranked], kind="stable")]] = np.arange(1, ranked.size + 1)
        return {"accepted": accepted.astype(np.int8), "rank": rank}


def _advice(analysis: str, variable: str) -> str:
    return suggestion(variable, variable_table("study" if analysis == "design" else analysis))
