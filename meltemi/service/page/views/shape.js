// A hull file as it was read: her size, with the units to choose from, and a waterline to drag.

import { fixed } from "../api.js";
import { interpolate } from "../charts/scales.js";
import { shapeChart } from "../charts/shape.js";
import { button, fill, html } from "../dom.js";
import { quantity } from "../figures.js";
import { warningList } from "../notes.js";
import { prose } from "../wording.js";

const METRES = { m: 1, cm: 0.01, mm: 0.001, ft: 0.3048, in: 0.0254 };

/** Its `refresh` reads the file with the keys as they stand. `guess` is then the waterline shown, if it is only ours. */
export function shapePanel(design, { warns = true } = {}) {
  const node = html("div", { class: "shape stack" });
  const panel = { node, refresh, guess: undefined };
  let chart = null;
  let drawn = null;

  /** Only the keys that say how the file is read: she need not float yet. */
  function request() {
    const keys = Object.entries(design.case.hull).filter(([name]) => ["file", ...fixed.hullKeys.file].includes(name));
    const { keel, water } = design.case;
    return { case: { hull: Object.fromEntries(keys), keel, water }, files: design.files };
  }

  function unitButtons(shape) {
    const isAssumed = shape.estimates.some(({ key }) => key === "hull.units");
    const isOverruled = shape.warnings.some((text) => /hull\.units = .* not used/.test(text));
    const unit = design.case.hull.units ?? (isAssumed && "m");
    if (!unit || isOverruled) return html("p", { class: "help" }, "The file states its units.");
    const each = ([name, size]) => {
      const choose = () => {
        const { waterline } = design.case.hull;
        if (typeof waterline === "number") design.set(["hull", "waterline"], (waterline * size) / METRES[unit]);
        design.set(["hull", "units"], name);
      };
      const length = Number(((shape.loa * size) / METRES[unit]).toPrecision(4));
      return button([name, html("small", {}, `${length} m`)], choose, { "aria-pressed": String(name === unit) });
    };
    const title = "The file's units, and her length in each";
    return html(
      "div",
      { class: "units", role: "group", "aria-label": title },
      html("span", {}, title),
      Object.entries(METRES).map(each),
    );
  }

  async function refresh() {
    if (!design.case.hull?.file) return void fill(node);
    const shape = await design.preview("shape", request());
    const [given, mass] = [design.case.hull.waterline, design.case.mass?.displacement];
    const inMetres = [given, mass].some((each) => typeof each === "string") ? (await design.check()).case : design.case;
    const afloat = mass && interpolate(inMetres.mass.displacement, shape.displacements, shape.levels);
    const known = inMetres.hull.waterline ?? shape.waterline ?? afloat;
    const step = 10 ** Math.floor(Math.log10(shape.loa / 1000));
    const rounded = (level) => Number((Math.round(level / step) * step).toPrecision(10));
    panel.guess = known == null ? rounded(shape.usual_waterline) : undefined;
    if (drawn !== shape) {
      const describe = (level) => {
        const tonnes = interpolate(level, shape.levels, shape.displacements) / 1000;
        const displaced =
          tonnes < 1 ? `${Number((1000 * tonnes).toPrecision(3))} kg` : `${Number(tonnes.toPrecision(3))} t`;
        return `Waterline at z = ${quantity(level, "m")}: draft ${quantity(level - shape.levels[0], "m", 2)}, displacing ${displaced}`;
      };
      chart = shapeChart(shape, {
        step,
        describe,
        onMove: (level) => design.set(["hull", "waterline"], rounded(level)),
      });
      drawn = shape;
      fill(node, warns && warningList(shape.warnings, prose), chart.node, unitButtons(shape));
    }
    chart.show(known ?? panel.guess, known == null ? "This is a guess: drag it to her marks." : "Drag it to move it.");
    return shape;
  }

  return panel;
}
