// Element builders. Text only ever becomes text nodes and attribute values, never markup.
import type { Box } from '../../adapter/messages';

export const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';

type Attributes = Record<string, string | number>;
type Child = Node | string;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}

/** Leaves unchanged text alone, so that a screen reader does not read it again. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function rect([x, y, width, height]: Box, attributes: Attributes): SVGRectElement {
  return svg('rect', { x, y, width, height, ...attributes });
}

export function grown([x, y, width, height]: Box, by: number): Box {
  return [x - by, y - by, width + 2 * by, height + 2 * by];
}

/** Of a bold sans-serif capital, in ems. */
const LETTER_WIDTH = 0.74;

/** The largest font size, up to `most`, at which a text fits a width. */
export function fittingSize(text: string, width: number, most: number): number {
  return Math.min(most, width / (LETTER_WIDTH * Math.max([...text].length, 1)));
}

export function centredText(text: string, [x, y, width, height]: Box, size: number, kind: string): SVGTextElement {
  return svg('text', { x: x + width / 2, y: y + height / 2, 'font-size': size, class: `centred ${kind}` }, text);
}

export function pushButton(label: string, hint: string, onClick: (event: MouseEvent) => void): HTMLButtonElement {
  const button = html('button', { type: 'button', title: hint }, label);
  button.addEventListener('click', onClick);
  return button;
}

export function checkBox(
  label: string,
  onChange: (checked: boolean) => void,
): { element: HTMLLabelElement; input: HTMLInputElement } {
  const input = html('input', { type: 'checkbox' });
  input.addEventListener('change', () => onChange(input.checked));
  return { element: html('label', {}, input, label), input };
}

function filled<Made extends Element>(element: Made, attributes: Attributes, children: Child[]): Made {
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}
