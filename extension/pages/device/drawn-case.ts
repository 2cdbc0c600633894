// The device as its description has it: case, window, indicators and buttons.
import type { Box, Face, Indicator, MachineDescription } from '../../../adapter/messages';
import { buttonShape, padShape } from './button-shapes';
import { centredText, fittingSize, grown, html, rect, setAttributes, svg } from '../dom';
import { Dots } from './dots';
import { segmentGrid } from './segment-grid';
import { Shapes } from './shapes';
import type { Display, Skin } from './skin';

/** The case may shrink to this share of its size, so that each dot gets a whole number of pixels. */
const LEAST_SHARE = 0.8;
/** In CSS pixels. Smaller dots are hard to read. */
const READABLE_PITCH = 2;
/** With smaller dots, the screen matters more than the likeness of the case. */
const COMFORTABLE_PITCH = 6;
/** Of the case's width, on each side of a widened window. */
const LEAST_MARGIN_SHARE = 0.025;
/** A window that would grow less than this stays where it is. */
const WORTHWHILE_ZOOM = 1.25;
/** The share of the case's height that must lie above the window for the machine's name to be printed there. */
const NAMEPLATE_SHARE = 0.14;
const INDICATOR_UNITS = 16;

/**
 * Where the window is. In a small case it widens over the nameplate. A case that is too small to read grows upwards, and
 * its window moves there at full width.
 */
interface Arrangement {
  readonly zoom: number;
  /** How far the case reaches above its usual top, in face units. */
  readonly growth: number;
  /** The window's top left corner, if it has moved. */
  readonly corner?: readonly [x: number, y: number];
}

const AS_DESCRIBED: Arrangement = { zoom: 1, growth: 0 };

export class DrawnCase implements Skin {
  readonly element = html('div', { class: 'drawn-case' });
  readonly aspect: number;
  readonly buttons = new Map<string, SVGElement[]>();
  readonly displays: Display[] = [];
  private readonly body = svg('g');
  private readonly window: SVGGElement;
  private readonly picture: SVGSVGElement;
  private readonly dots: Dots | undefined;

  constructor(private readonly description: MachineDescription) {
    const { face, screen, buttons } = description;
    this.aspect = face.width / face.height;
    this.window = svg('g', {}, ...windowShapes(face));
    const gradients = svg('defs', {}, ...['plastic', 'glass', 'cap'].map(gradient));
    this.picture = this.element.appendChild(svg('svg', {}, gradients, this.body, this.window, ...padShape(buttons)));
    for (const button of buttons) this.buttons.set(button.name, [this.picture.appendChild(buttonShape(button))]);

    const cells = new Map<SVGElement, number>();
    screen.indicators.forEach((indicator, index) => {
      cells.set(this.window.appendChild(indicatorShape(indicator)), screen.width * screen.height + index);
    });
    if (screen.kind === 'segments') {
      this.window.append(segmentGrid(screen, grown(face.glass, -face.glass[3] * 0.05), cells));
    } else {
      this.dots = new Dots(screen);
      this.displays.push(this.dots);
      this.element.append(this.dots.element);
    }
    this.displays.push(new Shapes(cells));
  }

  fit(width: number, height: number): void {
    const { face, screen } = this.description;
    const { zoom, growth, corner } = this.arrangementFor(width / face.width, height);
    const [left, top] = face.glass;
    const [newLeft, newTop] = corner ?? [left, top - growth];
    const [shiftX, shiftY] = [newLeft - left * zoom, newTop - top * zoom];
    setAttributes(this.picture, { viewBox: `0 ${-growth} ${face.width} ${face.height + growth}` });
    setAttributes(this.window, { transform: `translate(${shiftX} ${shiftY}) scale(${zoom})` });
    this.window.classList.toggle('widened', corner !== undefined);
    this.body.replaceChildren(...bodyShapes(this.description, growth, corner === undefined));

    // From here on, sizes are in device pixels.
    let scale = (width * devicePixelRatio) / face.width;
    if (this.dots) {
      const [x, y, across, down] = face.dots.map((length) => length * zoom);
      const pitch = (across * scale) / screen.width;
      if (Math.floor(pitch) >= pitch * LEAST_SHARE) scale *= Math.floor(pitch) / pitch;
      this.dots.place([(x + shiftX) * scale, (y + shiftY + growth) * scale, across * scale, down * scale]);
    }
    this.element.style.width = `${(face.width * scale) / devicePixelRatio}px`;
  }

  /** `scale` is in CSS pixels to the face unit. */
  private arrangementFor(scale: number, height: number): Arrangement {
    const { face, screen } = this.description;
    const [left, top, glassWidth, glassHeight] = face.glass;
    const zoom = (face.width - 2 * left) / glassWidth;
    const growth = glassHeight * zoom + 2 * top;
    const pitch = (face.dots[2] * scale) / screen.width;
    const fits = (face.height + growth) * scale <= height;
    if (pitch < READABLE_PITCH && fits && zoom >= WORTHWHILE_ZOOM) return { zoom, growth };
    return this.dots && pitch < COMFORTABLE_PITCH ? widened(face) : AS_DESCRIBED;
  }
}

/** The window grows upwards from its bottom edge, if there is room for that below the case's round corners. */
function widened({ width, cornerRadius, glass: [left, top, glassWidth, glassHeight] }: Face): Arrangement {
  const margin = width * LEAST_MARGIN_SHARE;
  const zoom = (width - 2 * margin) / glassWidth;
  const newTop = top - glassHeight * (zoom - 1);
  const isCentred = Math.abs(2 * left + glassWidth - width) < margin;
  return isCentred && zoom > 1 && newTop >= cornerRadius * 0.75
    ? { zoom, growth: 0, corner: [margin, newTop] }
    : AS_DESCRIBED;
}

function bodyShapes({ title, face }: MachineDescription, growth: number, hasNameplate: boolean): SVGElement[] {
  const { width, height, cornerRadius, glass } = face;
  const whole: Box = [0, -growth, width, height + growth];
  const rim = Math.min(width, height) * 0.012;
  const shapes = [
    rect(whole, { class: 'rim', rx: cornerRadius }),
    rect(grown(whole, -rim), { class: 'case', rx: Math.max(cornerRadius - rim, 0) }),
  ];
  if (!hasNameplate || (growth === 0 && glass[1] < height * NAMEPLATE_SHARE)) return shapes;
  const plate: Box = growth > 0 ? glass : [glass[0], 0, glass[2], glass[1] * 0.85];
  const size = fittingSize(title, plate[2] * 0.6, plate[3] * 0.3);
  return [...shapes, centredText(title.toUpperCase(), plate, size, 'print nameplate')];
}

function windowShapes({ width, glass }: Face): SVGElement[] {
  const margin = Math.min(glass[0], glass[1], width - glass[0] - glass[2]);
  // It must stay on the case even when the window is enlarged to the full width.
  const bezel = Math.min((margin * 0.55 * glass[2]) / (width - 2 * margin), glass[3] * 0.12);
  return [
    rect(grown(glass, bezel), { class: 'bezel', rx: bezel * 1.1 }),
    rect(glass, { class: 'glass', rx: bezel * 0.25 }),
  ];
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
