// Paint the sampled field that `solution.json` holds, pixel by pixel, with its contours.

import { roundStep } from "./digits.js";
import { byId, freshContext } from "./dom.js";
import { toScreen } from "./view.js";

const BANDS = 20;
const FLAT = 1e-9; // a range this small, against the values, is rounding
// Lightness rises steadily, so that the scale also reads in grey and with weak colour vision.
const STOPS = [
  [32, 24, 84], [42, 62, 140], [36, 106, 160], [31, 148, 156], [70, 184, 134], [158, 212, 104], [250, 232, 112],
];

export const COLOURS = Array.from({ length: 512 }, (_, index) => {
  const along = (index / 512) * (STOPS.length - 1);
  const [from, to] = STOPS.slice(Math.floor(along));
  return from.map((part, channel) => part + (to[channel] - part) * (along % 1));
});

/** Adds the range of the values, and the step between contours, which is null for a constant. */
export function withRange(field) {
  const values = field.values.flat();
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((best, value) => pick(best, value)));
  const flat = high - low <= FLAT * Math.max(Math.abs(low), Math.abs(high));
  return { ...field, low, high, step: flat ? null : roundStep((high - low) / BANDS) };
}

/** Linear between the samples of one triangle, at v0 + s (v1 − v0) + t (v2 − v0). */
function interpolate(values, n, s, t) {
  const j = Math.max(0, Math.min(Math.floor(t * n), n - 1));
  const i = Math.max(0, Math.min(Math.floor(s * n), n - 1 - j));
  const [a, b] = [s * n - i, t * n - j];
  const here = j * (n + 1) - (j * (j - 1)) / 2 + i;
  const above = here + n + 1 - j;
  if (a + b <= 1 || i + j === n - 1) return values[here] * (1 - a - b) + values[here + 1] * a + values[above] * b;
  return values[above + 1] * (a + b - 1) + values[here + 1] * (1 - b) + values[above] * (1 - a);
}

/** Calls `visit(pixel, s, t)` for each pixel whose centre lies in the triangle. */
function scan([[x0, y0], [x1, y1], [x2, y2]], width, height, visit) {
  const area = (x1 - x0) * (y2 - y0) - (y1 - y0) * (x2 - x0);
  const [left, right] = [Math.max(0, Math.floor(Math.min(x0, x1, x2))), Math.min(width, Math.max(x0, x1, x2))];
  const [top, bottom] = [Math.max(0, Math.floor(Math.min(y0, y1, y2))), Math.min(height, Math.max(y0, y1, y2))];
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++) {
      const s = ((x + 0.5 - x0) * (y2 - y0) - (y + 0.5 - y0) * (x2 - x0)) / area;
      const t = ((y + 0.5 - y0) * (x1 - x0) - (x + 0.5 - x0) * (y1 - y0)) / area;
      if (s >= -1e-9 && t >= -1e-9 && s + t <= 1 + 1e-9) visit(y * width + x, s, t);
    }
  }
}

/** How much of a pixel a contour covers. The gentler of two slopes ignores a jump across a slit. */
function contourCover(values, pixel, width, field, thickness) {
  const value = values[pixel];
  const level = Math.round(value / field.step) * field.step;
  if (Math.min(level - field.low, field.high - level) < 0.01 * field.step) return 0;
  const slope = (offset) => Math.min(Math.abs(values[pixel + offset] - value), Math.abs(values[pixel - offset] - value));
  const distance = Math.abs(value - level) / Math.sqrt(slope(1) ** 2 + slope(width) ** 2);
  return Math.min(1, Math.max(0, thickness / 2 + 0.5 - distance)) || 0;
}

export function paintField(field, { contours }) {
  const { context, ratio } = freshContext(byId("field"));
  if (!field) return;
  const { width, height } = context.canvas;
  const values = new Float64Array(width * height).fill(NaN);
  field.triangles.forEach((triangle, index) => {
    const corners = triangle.map((vertex) => toScreen(vertex).map((part) => part * ratio));
    scan(corners, width, height, (pixel, s, t) => {
      values[pixel] = interpolate(field.values[index], field.intervals, s, t);
    });
  });
  const image = context.createImageData(width, height);
  for (let pixel = 0; pixel < values.length; pixel++) {
    if (Number.isNaN(values[pixel])) continue;
    const share = field.step ? (values[pixel] - field.low) / (field.high - field.low) : 0.5;
    const colour = COLOURS[Math.max(0, Math.min(Math.floor(share * COLOURS.length), COLOURS.length - 1))];
    const cover = contours && field.step ? 0.5 * contourCover(values, pixel, width, field, ratio) : 0;
    const line = share < 0.62 ? 255 : 30;
    for (let channel = 0; channel < 3; channel++) {
      image.data[4 * pixel + channel] = colour[channel] + (line - colour[channel]) * cover;
    }
    image.data[4 * pixel + 3] = 255;
  }
  context.putImageData(image, 0, 0);
}
