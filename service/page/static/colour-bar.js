// The colour bar, with a label on as many contour levels as there is room for.

import { multiples, roundStep, short } from "./digits.js";
import { byId, html } from "./dom.js";
import { COLOURS } from "./field.js";

const LABEL_WIDTH = 64;

export function paintColourBar(field) {
  const bar = byId("colour-bar");
  bar.classList.toggle("unseen", !field);
  if (!field) return;
  const [canvas, labels] = bar.children;
  const { low, high, step } = field;
  const colours = step ? COLOURS : COLOURS.map(() => COLOURS[COLOURS.length / 2]);
  const pixels = Uint8ClampedArray.from(colours.flatMap((colour) => [...colour, 255]));
  canvas.getContext("2d").putImageData(new ImageData(pixels, colours.length), 0, 0);

  const spacing = step && roundStep(Math.max(step, ((high - low) * LABEL_WIDTH) / (bar.clientWidth || 1)));
  const label = (level) => {
    const element = html("span", {}, short(level, step ? 12 : 6));
    element.style.left = `${step ? (100 * (level - low)) / (high - low) : 50}%`;
    return element;
  };
  labels.replaceChildren(...(step ? multiples(spacing, low, high) : [low]).map(label));
  bar.setAttribute("aria-label", `Colour bar: u from about ${short(low, 3)} to ${short(high, 3)}`);
}
