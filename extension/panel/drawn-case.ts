// The device as its description has it: case, window, indicators and buttons.
import type { Box, Face, Indicator, MachineDescription } from '../../adapter/messages';
import { buttonShape, padShape } from './button-shapes';
import { centredText, fittingSize, grown, html, rect, svg } from './dom';
import { Dots } from './dots';
import { segmentGrid } from './segment-grid';
import { Shapes } from './shapes';
import type { Display, Skin } from './skin';

/** How much smaller the case may be made, for the sake of dots that are all one size. */
const LEAST_SHARE = 0.75;
const NAMEPLATE_SHARE = 0.14;
const INDICATOR_UNITS = 16;

export class DrawnCase implements Skin {
  readonly element = html('div', { class: 'drawn-case' });
  readonly aspect: number;
  readonly buttons = new Map<string, SVGElement[]>();
  readonly displays: Display[] = [];
  private readonly dots: Dots | undefined;

  constructor(private readonly description: MachineDescription) {
    const { face, screen, buttons } = description;
    this.aspect = face.width / face.height;
    const picture = svg(
      'svg',
      { viewBox: `0 0 ${face.width} ${face.height}` },
      ...body(face),
      ...nameplate(description),
      ...padShape(buttons),
    );
    this.element.append(picture);

    const cells = new Map<SVGElement, number>();
    screen.indicators.forEach((indicator, index) => {
      cells.set(picture.appendChild(indicatorShape(indicator)), screen.width * screen.height + index);
    });
    if (screen.kind === 'segments')
      picture.append(segmentGrid(screen, grown(face.glass, -face.glass[3] * 0.05), cells));
    this.displays.push(new Shapes(cells));

    if (screen.kind === 'dots') {
      this.dots = new Dots(screen);
      this.displays.push(this.dots);
      this.element.append(this.dots.element);
    }
    for (const button of buttons) this.buttons.set(button.name, [picture.appendChild(buttonShape(button))]);
  }

  fit(width: number): void {
    const { face, screen } = this.description;
    // From here on, sizes are in device pixels.
    let scale = (width * devicePixelRatio) / face.width;
    if (this.dots) {
      const pitch = (face.dots[2] * scale) / screen.width;
      if (Math.floor(pitch) >= pitch * LEAST_SHARE) scale *= Math.floor(pitch) / pitch;
      const box = face.dots.map((length) => Math.round(length * scale));
      const [left, top, dotsWidth, height] = box.map((pixels) => `${pixels / devicePixelRatio}px`);
      Object.assign(this.dots.element.style, { left, top, width: dotsWidth, height });
      this.dots.resize(box[2], box[3]);
    }
    this.element.style.width = `${(face.width * scale) / devicePixelRatio}px`;
  }
}

function body({ width, height, cornerRadius, glass }: Face): SVGElement[] {
  const whole: Box = [0, 0, width, height];
  const margin = Math.min(glass[0], glass[1], width - glass[0] - glass[2]);
  const bezel = Math.min(margin * 0.55, glass[3] * 0.12);
  const rim = Math.min(width, height) * 0.012;
  return [
    svg('defs', {}, gradient('plastic'), gradient('glass'), gradient('cap')),
    rect(whole, { class: 'rim', rx: cornerRadius }),
    rect(grown(whole, -rim), { class: 'case', rx: Math.max(cornerRadius - rim, 0) }),
    rect(grown(glass, bezel), { class: 'bezel', rx: bezel * 1.1 }),
    rect(glass, { class: 'glass', rx: bezel * 0.25 }),
  ];
}

/** The machine's name, where the case has room for it above the window. */
function nameplate({ title, face }: MachineDescription): SVGElement[] {
  const room = face.glass[1];
  if (room < face.height * NAMEPLATE_SHARE) return [];
  const size = fittingSize(title, face.glass[2] * 0.6, room * 0.2);
  return [centredText(title.toUpperCase(), [0, 0, face.width, room * 0.85], size, 'print nameplate')];
}

/** Its two colours are in the style sheet. */
function gradient(id: string): SVGLinearGradientElement {
  return svg('linearGradient', { id, x2: 0.25, y2: 1 }, svg('stop', { offset: 0 }), svg('stop', { offset: 1 }));
}

function indicatorShape({ label, box, path }: Indicator): SVGGElement {
  const [x, y, width, height] = box;
  const shape =
    path === undefined
      ? centredText(label, box, fittingSize(label, width, height), 'ink')
      : svg(
          'svg',
          { x, y, width, height, viewBox: `0 0 ${INDICATOR_UNITS} ${INDICATOR_UNITS}` },
          svg('path', { d: path, class: 'ink', 'fill-rule': 'evenodd' }),
        );
  return svg('g', { class: 'indicator' }, svg('title', {}, label), rect(box, { fill: 'transparent' }), shape);
}
