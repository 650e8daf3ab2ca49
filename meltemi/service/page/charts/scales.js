// What the charts share: ticks, paths, colours and legends.

import { html, svg } from "../dom.js";

const VIRIDIS = [
  [122, 190, 60],
  [34, 168, 132],
  [42, 120, 142],
  [65, 68, 135],
  [68, 1, 84],
];

export const BLUE = "#0b6aa8";
export const GREY = "#7b8794";

/** Colours for curves that come in an order, as in the reports. */
export function graded(index, count) {
  const place = count > 1 ? (index / (count - 1)) * (VIRIDIS.length - 1) : 2;
  const below = Math.min(Math.floor(place), VIRIDIS.length - 2);
  const mix = (channel) =>
    VIRIDIS[below][channel] + (place - below) * (VIRIDIS[below + 1][channel] - VIRIDIS[below][channel]);
  return `rgb(${[0, 1, 2].map((channel) => Math.round(mix(channel))).join(" ")})`;
}

/** Round values that span low to high in about `count` steps. */
export function ticks(low, high, count = 6) {
  const rough = (high - low || 1) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((each) => each * power >= rough);
  const [first, last] = [Math.floor(low / step + 1e-9), Math.ceil(high / step - 1e-9)];
  return Array.from({ length: Math.max(last - first, 1) + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(10)),
  );
}

export function extent(values) {
  const known = values.filter((value) => value != null);
  return known.reduce(
    ([low, high], value) => [Math.min(low, value), Math.max(high, value)],
    [known[0] ?? 0, known[0] ?? 0],
  );
}

/** An SVG path through points, broken wherever one is null. */
export function pathThrough(points) {
  const step = (point, index) => `${points[index - 1] ? "L" : "M"}${point[0].toFixed(1)} ${point[1].toFixed(1)}`;
  return points.map((point, index) => (point ? step(point, index) : "")).join("");
}

export const curve = (points, { colour, dashed }) =>
  svg("path", { d: pathThrough(points), class: `curve${dashed ? " dashed" : ""}`, stroke: colour });

export function legend(series) {
  const sample = (each) =>
    svg(
      "svg",
      { viewBox: "0 0 22 6", "aria-hidden": "true" },
      curve(
        [
          [1, 3],
          [21, 3],
        ],
        each,
      ),
    );
  return html(
    "ul",
    { class: "legend" },
    series.map((each) => html("li", {}, sample(each), each.label)),
  );
}

/** Where a pointer is, in the units of an SVG's viewBox. */
export const pointerAt = (node, event) =>
  new DOMPoint(event.clientX, event.clientY).matrixTransform(node.getScreenCTM().inverse());

export const nearest = (items, distance) =>
  items.reduce((best, item) => (distance(item) < distance(best) ? item : best));

/** Interpolate between rising `xs`, holding the end values beyond them. A null neighbour gives null. */
export function interpolate(x, xs, ys) {
  const above = xs.findIndex((each) => each >= x);
  if (above <= 0 || xs[above] === x) return ys.at(above);
  const [low, high] = [ys[above - 1], ys[above]];
  return low == null || high == null ? null : low + ((high - low) * (x - xs[above - 1])) / (xs[above] - xs[above - 1]);
}
