// The device as the user's SVG has it. `seg3_com1` shows that cell, and `button-fire` is that button.
// The adapter has put such a name in `data-part` where the user gave it in some other way.
import type { MachineDescription } from '../../../adapter/messages';
import { html } from '../dom';
import { sanitize } from './sanitize';
import { Shapes } from './shapes';
import type { Display, Skin } from './skin';

const SEGMENT_ID = /^seg(\d+)[-_]com(\d+)/i;

const STYLE = `
  :host > svg { display: block; width: 100%; height: auto; }
  [data-cell], [role='button'] { cursor: pointer; }
  [role='button'][aria-pressed='true'] { filter: brightness(0.7); }
  .pocket-marked { opacity: 1 !important; filter: drop-shadow(0 0 2px #e5341d) drop-shadow(0 0 1px #e5341d); }
`;

export class Artwork implements Skin {
  // The outer element clips, so that no style of the artwork can reach over the panel's controls.
  readonly element = html('div', { class: 'artwork' });
  readonly aspect: number;
  readonly buttons = new Map<string, SVGElement[]>();
  readonly displays: Display[];
  readonly cells = new Map<SVGElement, number>();
  readonly picture: SVGSVGElement;
  readonly sheet: CSSStyleSheet;

  /** Throws if the text is not an SVG document. */
  constructor(text: string, { screen, face, buttons }: MachineDescription) {
    const { picture, sheet } = sanitize(text);
    [this.picture, this.sheet] = [picture, sheet];
    if (!picture.viewBox.baseVal?.width || !picture.viewBox.baseVal.height) {
      const [width, height] = [pixelsOf(picture.width, face.width), pixelsOf(picture.height, face.height)];
      picture.setAttribute('viewBox', `0 0 ${width} ${height}`);
    }
    this.aspect = picture.viewBox.baseVal.width / picture.viewBox.baseVal.height;

    const { cells } = this;
    for (const element of picture.querySelectorAll<SVGElement>('[id], [data-part]')) {
      const part = element.dataset.part ?? element.id;
      const [, segment, common] = (SEGMENT_ID.exec(part) ?? []).map(Number);
      if (segment < screen.width && common < screen.height) cells.set(element, common * screen.width + segment);
      const button = buttons.find(({ name }) => part.toLowerCase() === `button-${name}`);
      if (button) this.buttons.set(button.name, [...(this.buttons.get(button.name) ?? []), element]);
    }
    this.displays = [new Shapes(cells)];

    // A shadow root keeps the artwork's ids and style rules to itself.
    const shadow = this.element.appendChild(html('div')).attachShadow({ mode: 'open' });
    const own = new CSSStyleSheet();
    own.replaceSync(STYLE);
    shadow.adoptedStyleSheets = [sheet, own];
    shadow.append(picture);
  }

  fit(width: number): void {
    this.element.style.width = `${width}px`;
  }
}

function pixelsOf({ baseVal }: SVGAnimatedLength, fallback: number): number {
  const { SVG_LENGTHTYPE_PERCENTAGE, SVG_LENGTHTYPE_EMS, SVG_LENGTHTYPE_EXS } = SVGLength;
  const relative: number[] = [SVG_LENGTHTYPE_PERCENTAGE, SVG_LENGTHTYPE_EMS, SVG_LENGTHTYPE_EXS];
  return relative.includes(baseVal.unitType) || baseVal.value <= 0 ? fallback : baseVal.value;
}
