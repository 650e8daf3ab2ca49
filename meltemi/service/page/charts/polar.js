// A polar diagram with the wind from the top. It reports the computed point nearest to the pointer.

import { fill, svg } from "../dom.js";
import { curve, extent, nearest, pathThrough, pointerAt, ticks } from "./scales.js";

const RADIUS = 280;
const [LEFT, TOP] = [34, 26];
const ARC_STEP = 3; // degrees; between computed points farther apart, the curve is drawn round

/**
 * A curve is {colour, dashed?, points}, and a point is {angle, speed, isTarget?}, with a null speed where she
 * does not sail. The chosen curve's `band`, if it has one, is drawn too: {angle, low, high} for each angle.
 * `onPoint` is given the indices of a curve and of its point; `start` is such a pair.
 */
export function polarChart(curves, onPoint, start) {
  const rings = ticks(
    0,
    extent(
      curves.flatMap(({ points, band = [] }) => [...points.map(({ speed }) => speed), ...band.map(({ high }) => high)]),
    )[1] || 1,
    7,
  );
  const place = (angle, reach) => [
    LEFT + reach * Math.sin((angle * Math.PI) / 180),
    TOP + RADIUS - reach * Math.cos((angle * Math.PI) / 180),
  ];
  const at = ({ angle, speed }) => (speed == null ? null : place(angle, (speed / rings.at(-1)) * RADIUS));

  const paths = curves.map((each) => curve(rounded(each.points).map(at), each));
  const cursor = svg("g");
  const shade = svg("path", { class: "band" });
  const edge = (band, end) => rounded(band.map((each) => ({ angle: each.angle, speed: each[end] }))).map(at);
  const outline = (band) => `${pathThrough([...edge(band, "high"), ...edge(band, "low").reverse()])}z`;
  let chosen = start;
  function choose([line, index]) {
    chosen = [line, index];
    const point = curves[line].points[index];
    const [x2, y2] = place(point.angle, RADIUS);
    const [cx, cy] = at(point) ?? [];
    const dot = cx != null && svg("circle", { class: "cursor", cx, cy, r: 6, stroke: curves[line].colour });
    fill(cursor, svg("line", { class: "axis", x1: LEFT, y1: TOP + RADIUS, x2, y2 }), dot);
    paths.forEach((path, each) => path.classList.toggle("chosen", each === line));
    shade.setAttribute(
      "d",
      unbroken(curves[line].band ?? [])
        .map(outline)
        .join(""),
    );
    shade.setAttribute("fill", curves[line].colour);
    onPoint(line, index);
  }
  const sailed = curves
    .flatMap(({ points }, line) => points.map((point, index) => [line, index, at(point)]))
    .filter((each) => each[2]);
  const follow = (event) => {
    const { x, y } = pointerAt(chart, event);
    if (sailed.length) choose(nearest(sailed, ([, , point]) => Math.hypot(point[0] - x, point[1] - y)));
  };
  const onkeydown = (event) => {
    const step = { ArrowUp: [0, -1], ArrowDown: [0, 1], ArrowLeft: [-1, 0], ArrowRight: [1, 0] }[event.key];
    if (!step) return;
    event.preventDefault();
    const within = (index, list) => Math.max(0, Math.min(list.length - 1, index));
    const { points } = curves[chosen[0]];
    const line = within(chosen[0] + step[0], curves);
    const { angle } = points[within(chosen[1] + step[1], points)];
    choose([line, step[0] ? indexNear(curves[line], angle) : within(chosen[1] + step[1], points)]);
  };

  const ring = (speed) => {
    const reach = (speed / rings.at(-1)) * RADIUS;
    return [
      svg("path", { class: "grid", d: `M${place(0, reach)}A${reach} ${reach} 0 0 1 ${place(180, reach)}` }),
      svg("text", { x: LEFT - 6, y: place(0, reach)[1] + 4, "text-anchor": "end" }, String(speed)),
    ];
  };
  const spoke = (angle) => {
    const [[x2, y2], [x, y]] = [place(angle, RADIUS), place(angle, RADIUS + 17)];
    return [
      svg("line", { class: "grid", x1: LEFT, y1: TOP + RADIUS, x2, y2 }),
      angle % 30 === 0 && svg("text", { x, y: y + 4, "text-anchor": "middle" }, `${angle}°`),
    ];
  };
  const target = (point, fill) =>
    point.isTarget && at(point) && svg("circle", { cx: at(point)[0], cy: at(point)[1], r: 3.2, fill });
  const description = "Polar diagram. The up and down arrows change the wind angle; left and right change the curve.";
  const chart = svg(
    "svg",
    {
      viewBox: `0 0 ${LEFT + RADIUS + 36} ${2 * (TOP + RADIUS)}`,
      class: "chart polar",
      tabindex: 0,
      role: "application",
      "aria-label": description,
      onpointermove: follow,
      onpointerdown: follow,
      onkeydown,
    },
    rings.slice(1).map(ring),
    Array.from({ length: 13 }, (_, index) => spoke(15 * index)),
    svg("text", { x: LEFT - 6, y: TOP + RADIUS + 4, "text-anchor": "end" }, "kn"),
    shade,
    paths,
    curves.map(({ points, colour }) => points.map((point) => target(point, colour))),
    cursor,
  );
  choose(start);
  return chart;
}

export const indexNear = ({ points }, angle) =>
  nearest([...points.keys()], (index) => Math.abs(points[index].angle - angle));

/** Split a band wherever she does not sail. */
function unbroken(band) {
  const runs = [[]];
  for (const each of band) each.low == null ? runs.push([]) : runs.at(-1).push(each);
  return runs.filter((run) => run.length > 1);
}

function rounded(points) {
  return points.flatMap((point, index) => {
    const before = points[index - 1];
    if (point.speed == null || before?.speed == null) return [point];
    const steps = Math.max(Math.ceil((point.angle - before.angle) / ARC_STEP), 1);
    const between = (name, step) => before[name] + ((point[name] - before[name]) * (step + 1)) / steps;
    return Array.from({ length: steps }, (_, step) => ({
      angle: between("angle", step),
      speed: between("speed", step),
    }));
  });
}
