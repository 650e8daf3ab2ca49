// The hull in three dimensions, turned by dragging or with the arrow keys. It is painted face by face from the
// back on a plain canvas, which every browser and tablet has.

import { button, fill, html } from "../dom.js";
import { legend } from "./scales.js";

const VIEWS = { Quarter: [-52, -9], Profile: [-90, 0], Bow: [0, 0], Stern: [180, 0], Below: [-90, -90] }; // degrees
const KEY_STEP = 7.5; // degrees
const DRAG_RATE = 0.45; // degrees a pixel
const EYE_DISTANCE = 7; // over the radius of a sphere round her
const SHADES = 96;
const LAMP = [-0.27, 0.36, 0.89]; // right, up and towards the eye

export function hullViewer(signal, memory) {
  const description = "The hull in three dimensions. Drag it, or turn it with the arrow keys.";
  const canvas = html("canvas", { class: "hull-3d", tabindex: 0, role: "application", "aria-label": description });
  let [azimuth, elevation] = memory.view ?? VIEWS.Quarter;
  let model = null;
  let frame = 0;

  function turnTo(newAzimuth = azimuth, newElevation = elevation) {
    [azimuth, elevation] = [newAzimuth, Math.max(-90, Math.min(90, newElevation))];
    memory.view = [azimuth, elevation];
    frame ||= requestAnimationFrame(() => {
      frame = 0;
      if (model) paint(canvas, model, (azimuth * Math.PI) / 180, (elevation * Math.PI) / 180);
    });
  }

  let last = null;
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    last = event;
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    turnTo(
      azimuth - DRAG_RATE * (event.clientX - last.clientX),
      elevation + DRAG_RATE * (event.clientY - last.clientY),
    );
    last = event;
  });
  canvas.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!step) return;
    event.preventDefault();
    turnTo(azimuth + KEY_STEP * step[0], elevation + KEY_STEP * step[1]);
  });
  const resizing = new ResizeObserver(() => turnTo());
  resizing.observe(canvas);
  signal.addEventListener("abort", () => resizing.disconnect());

  const presets = Object.entries(VIEWS).map(([name, angles]) => button(name, () => turnTo(...angles)));
  const key = html("div", { class: "key" });
  return {
    node: html("div", { class: "viewer" }, canvas, key, html("div", { class: "presets" }, presets)),
    show(mesh, parts) {
      fill(key, legend(parts));
      model = prepare(mesh);
      turnTo();
    },
  };
}

/** Centre the corners on a sphere of radius one, and mix each paint's shades. */
function prepare({ corners, paint, paints }) {
  const [low, high] = [
    [Infinity, Infinity, Infinity],
    [-Infinity, -Infinity, -Infinity],
  ];
  corners.forEach((value, index) => {
    low[index % 3] = Math.min(low[index % 3], value);
    high[index % 3] = Math.max(high[index % 3], value);
  });
  const radius = Math.hypot(...high.map((value, axis) => value - low[axis])) / 2;
  const centred = Float32Array.from(
    corners,
    (value, index) => (value - (low[index % 3] + high[index % 3]) / 2) / radius,
  );
  const shade = (rgb, step) =>
    `rgb(${rgb.map((part) => Math.round(255 * part * (0.5 + (0.5 * step) / SHADES))).join(" ")})`;
  const shades = paints.map((rgb) => Array.from({ length: SHADES + 1 }, (_, step) => shade(rgb, step)));
  return { corners: centred, paint, shades, seen: new Float32Array(corners.length) };
}

function paint(canvas, { corners, paint, shades, seen }, azimuth, elevation) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
  Object.assign(canvas, { width, height });
  const [sinA, cosA, sinE, cosE] = [Math.sin(azimuth), Math.cos(azimuth), Math.sin(elevation), Math.cos(elevation)];
  let tallest = 0;
  for (let at = 0; at < corners.length; at += 3) {
    const towards = corners[at] * cosA + corners[at + 1] * sinA;
    seen[at] = corners[at + 1] * cosA - corners[at] * sinA;
    seen[at + 1] = corners[at + 2] * cosE - towards * sinE;
    seen[at + 2] = towards * cosE + corners[at + 2] * sinE;
    tallest = Math.max(tallest, Math.abs(seen[at + 1]));
  }
  const size = Math.min(0.47 * width, (0.385 * height) / Math.max(tallest, 0.36));
  const depths = paint.map(
    (_, face) => seen[12 * face + 2] + seen[12 * face + 5] + seen[12 * face + 8] + seen[12 * face + 11],
  );
  const context = canvas.getContext("2d");
  context.lineJoin = "bevel";
  for (const face of [...paint.keys()].sort((a, b) => depths[a] - depths[b])) {
    const first = 12 * face;
    const diagonal = (from) => [0, 1, 2].map((axis) => seen[first + from + 6 + axis] - seen[first + from + axis]);
    const [[a, b, c], [d, e, f]] = [diagonal(0), diagonal(3)];
    const normal = [b * f - c * e, c * d - a * f, a * e - b * d];
    const lit =
      Math.abs(normal[0] * LAMP[0] + normal[1] * LAMP[1] + normal[2] * LAMP[2]) / (Math.hypot(...normal) || 1);
    context.fillStyle = context.strokeStyle = shades[paint[face]][Math.min(Math.round(lit * SHADES), SHADES)];
    context.beginPath();
    for (let at = first; at < first + 12; at += 3) {
      const nearness = (size * EYE_DISTANCE) / (EYE_DISTANCE - seen[at + 2]);
      context.lineTo(width / 2 + nearness * seen[at], 0.47 * height - nearness * seen[at + 1]);
    }
    context.closePath();
    context.fill();
    context.stroke(); // closes the hairlines between faces
  }
}
