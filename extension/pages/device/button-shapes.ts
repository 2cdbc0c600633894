// The buttons of the drawn case.
import type { Box, Button } from '../../../adapter/messages';
import { centredText, fittingSize, grown, rect, svg } from '../dom';

const ARROW_ANGLES: Partial<Record<Button['shape'], number>> = { up: 0, right: 90, down: 180, left: 270 };

export function buttonShape(button: Button): SVGGElement {
  const angle = ARROW_ANGLES[button.shape];
  const parts = angle !== undefined ? arrow(button.box, angle) : button.shape === 'round' ? round(button) : key(button);
  return svg('g', { class: `button ${angle === undefined ? button.shape : 'arrow'}` }, ...parts);
}

/** The cross that joins four arrows into one pad, if they are placed as one. */
export function padShape(buttons: readonly Button[]): SVGGElement[] {
  const [up, down, left, right] = ['up', 'down', 'left', 'right'].map(
    (shape) => buttons.find((button) => button.shape === shape)?.box,
  );
  if (!up || !down || !left || !right || up[0] !== down[0] || left[1] !== right[1]) return [];
  if (up[1] >= left[1] || down[1] <= left[1]) return [];
  const upright: Box = [up[0], up[1], up[2], down[1] + down[3] - up[1]];
  const level: Box = [left[0], left[1], right[0] + right[2] - left[0], left[3]];
  const [cx, cy] = [upright[0] + upright[2] / 2, level[1] + level[3] / 2];
  const bars = [upright, level].map((bar) => rect(bar, { rx: up[2] * 0.18 }));
  return [
    svg(
      'g',
      { class: 'pad' },
      svg('circle', { class: 'well', cx, cy, r: Math.max(upright[3], level[2]) * 0.57 }),
      svg('g', { class: 'cross' }, ...bars),
      svg('circle', { class: 'hub', cx, cy, r: up[2] * 0.26 }),
    ),
  ];
}

function arrow(box: Box, angle: number): SVGElement[] {
  const [x, y, width, height] = box;
  const size = Math.min(width, height);
  const transform = `translate(${x + width / 2} ${y + height / 2}) rotate(${angle}) scale(${size / 4.5})`;
  return [
    rect(box, { class: 'cap', rx: size * 0.18 }),
    svg('path', { class: 'legend', d: 'M0-1 1 .6H-1Z', transform }),
  ];
}

function round({ box, label }: Button): SVGElement[] {
  const [x, y, width, height] = box;
  const radius = Math.min(width, height) / 2;
  const inside = fittingSize(label, width * 0.75, height * 0.48);
  // A word that would be too small to read on the button is printed on the case above it.
  const text =
    inside >= height * 0.24
      ? centredText(label, box, inside, 'legend')
      : centredText(
          label,
          [x, y - height * 0.72, width, height * 0.5],
          fittingSize(label, width * 1.6, height * 0.42),
          'print',
        );
  return [
    rect(grown(box, radius * 0.14), { class: 'well', rx: radius * 1.14 }),
    rect(box, { class: 'cap', rx: radius }),
    text,
  ];
}

function key({ box, label }: Button): SVGElement[] {
  const [, , width, height] = box;
  return [
    rect(box, { class: 'cap', rx: Math.min(width, height) * 0.2 }),
    centredText(label, box, fittingSize(label, width * 0.86, height * 0.5), 'legend'),
  ];
}
