// Two keels overlaid on her profile, to equal scales.

import { html, svg } from "../dom.js";
import { extent, legend, pathThrough } from "./scales.js";

const WIDTH = 560;
const PAD = 10;

/** Each yacht is {x, z, label, colour, dashed?}: the outlines of hull, keel and rudder, with nulls between them. */
export function profileChart(before, after, waterline, { keyed = true } = {}) {
  const [aft, fore] = extent(before.x);
  const [first, top] = extent(before.z);
  // Leave room below the first keel, so that the drawing holds still while the other grows.
  const bottom = Math.min(extent(after.z)[0], first - 0.2 * (top - first));
  const scale = (WIDTH - 2 * PAD) / (fore - aft);
  const place = (x, z) => (x == null || z == null ? null : [PAD + (x - aft) * scale, PAD + (top - z) * scale]);
  const points = ({ x, z }) => x.map((each, index) => place(each, z[index]));
  const [height, water] = [(top - bottom) * scale + 2 * PAD, place(aft, waterline)[1]];
  const lines = ({ x, z }) => ({
    x: x.slice(0, [...x, null].indexOf(null)),
    z: z.slice(0, [...x, null].indexOf(null)),
  });
  const isCutDown = after.x[0] != null && extent(lines(after).z)[0] > extent(lines(before).z)[0];
  const hull = points(lines(isCutDown ? after : before)); // the shallower, so that a long keel's change shows
  const chart = svg(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${height.toFixed(0)}`,
      class: "chart",
      role: "img",
      "aria-label": "Her profile with both keels",
    },
    svg("path", { class: "water", d: `M0 ${water}H${WIDTH}V${height}H0z` }),
    svg("path", { class: "curve keel", d: pathThrough(points(after)), stroke: after.colour }),
    svg("path", { class: "curve dashed", d: pathThrough(points(before)), stroke: before.colour }),
    svg("path", { class: "hull", d: pathThrough(hull) }),
    svg("line", { class: "waterline", x1: 0, y1: water, x2: WIDTH, y2: water }),
  );
  return html("figure", {}, chart, keyed && legend([before, after]));
}

/** The same from astern, where twin keels, wings and a canted keel show. `x` is then athwartships. */
export function endViewChart(before, after) {
  const [[left, right], [bottom, top]] = ["x", "z"].map((axis) => extent([...before[axis], ...after[axis]]));
  const scale = Math.min(WIDTH / 3 / (right - left), WIDTH / 3 / (top - bottom));
  const path = ({ x, z }) =>
    pathThrough(x.map((each, at) => each != null && [WIDTH / 2 + each * scale, PAD + (top - z[at]) * scale]));
  const viewBox = `0 0 ${WIDTH} ${((top - bottom) * scale + 2 * PAD).toFixed(0)}`;
  return svg(
    "svg",
    { viewBox, class: "chart", role: "img", "aria-label": "Both keels from astern" },
    svg("path", { class: "curve keel", d: path(after), stroke: after.colour }),
    svg("path", { class: "curve dashed", d: path(before), stroke: before.colour }),
  );
}
