// Makes a user's SVG inert. The page's content security policy would stop scripts and fetches even without this.
import DOMPurify from 'dompurify';
import { SVG_NAMESPACE } from '../dom';

/** A part of the same picture, or a raster image that is embedded in it. */
const INTERNAL = /^(#|data:image\/(png|jpeg|gif|webp)[;,])/i;
/** CSS that may fetch. An escape could spell one of these functions, so it counts too. */
const FETCHES = /url\(\s*(?!["']?#)|image(-set)?\(|src\(|\\/i;

export interface Sanitized {
  readonly picture: SVGSVGElement;
  /** Its `style` elements, which the policy allows only in this form. */
  readonly sheet: CSSStyleSheet;
}

/** Throws if the text is not an SVG document. */
export function sanitize(text: string): Sanitized {
  const parsed = new DOMParser().parseFromString(text, 'image/svg+xml');
  const fault = parsed.querySelector('parsererror');
  if (fault) throw new Error((fault.querySelector('div') ?? fault).textContent.trim());
  const root = parsed.documentElement;
  if (!(root instanceof SVGSVGElement)) throw new Error(`its root must be <svg xmlns="${SVG_NAMESPACE}">`);

  const sheet = new CSSStyleSheet();
  sheet.replaceSync([...root.querySelectorAll('style')].map((style) => style.textContent).join('\n'));
  for (let index = sheet.cssRules.length - 1; index >= 0; index--) {
    const { cssText } = sheet.cssRules[index];
    if (FETCHES.test(cssText) || cssText.includes(':host')) sheet.deleteRule(index);
  }

  DOMPurify.sanitize(root, {
    IN_PLACE: true,
    USE_PROFILES: { svg: true, svgFilters: true },
    ADD_TAGS: ['use'],
    ADD_ATTR: ['dominant-baseline', 'pointer-events'],
    FORBID_TAGS: ['style', 'a', 'animatecolor', 'animatemotion', 'animatetransform'],
    FORBID_ATTR: ['tabindex'],
    // Ids such as `title` and `body` are kept: inside a shadow root they cannot hide the document's properties.
    SANITIZE_DOM: false,
  });
  for (const element of [root, ...root.querySelectorAll<SVGElement>('*')]) keepInternal(element);
  return { picture: root, sheet };
}

function keepInternal(element: SVGElement): void {
  const style = element.getAttribute('style');
  for (const attribute of [...element.attributes]) {
    const { localName, value } = attribute;
    const reachesOut = localName === 'href' ? !INTERNAL.test(value) : FETCHES.test(value);
    if (reachesOut || localName === 'style') element.removeAttributeNode(attribute);
  }
  // The policy ignores the attribute, which drawing programs use for every colour, but allows the property.
  if (style === null) return;
  element.style.cssText = style
    .split(';')
    .filter((declaration) => !FETCHES.test(declaration))
    .join(';');
}
