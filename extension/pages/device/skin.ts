import { LAYOUT_PICTURE } from '../../../adapter/messages';

/** A picture of the device: either the case that the panel draws, or the user's artwork. */
export interface Skin {
  readonly element: HTMLElement;
  /** Width over height. */
  readonly aspect: number;
  /** The elements that stand for each button, by name. */
  readonly buttons: ReadonlyMap<string, readonly SVGElement[]>;
  readonly displays: readonly Display[];
  /** Sizes it to at most `width` CSS pixels. It may grow taller than its aspect, up to `height`. */
  fit(width: number, height: number): void;
}

/** Shows some of a frame's cells. */
export interface Display {
  /** A shade a cell, from 0, clear, to 255. */
  draw(shades: Uint8Array): void;
  /** The cell that was clicked, if it is one of these. */
  cellAt(event: MouseEvent): number | undefined;
  /** Outlines a cell, or none. */
  mark(cell: number | undefined): void;
}

export function opacityOf(shade: number): number {
  const { unlitOpacity: ghost, litOpacity: dark } = LAYOUT_PICTURE;
  return ghost + ((dark - ghost) * shade) / 255;
}
