// The extension has no room for an SVG rasteriser, but its panel is one. So the adapter asks the client to draw a layout.
import type { Drawings } from '../media/painters';

export class LayoutDrawer {
  /** Whether the client has offered to. */
  isOffered = false;
  private readonly waiting: ((drawings: Drawings | undefined) => void)[] = [];

  constructor(private readonly ask: (unit: number) => void) {}

  /** Undefined if the client cannot draw it now. */
  draw(unit: number): Promise<Drawings | undefined> {
    if (!this.isOffered) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      if (this.waiting.push(resolve) === 1) this.ask(unit);
    });
  }

  receive(drawings: Drawings | undefined): void {
    for (const resolve of this.waiting.splice(0)) resolve(drawings);
  }
}
