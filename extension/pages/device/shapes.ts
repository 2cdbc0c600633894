import { opacityOf, type Display } from './skin';

/** Cells that are SVG elements: indicators, and the segments of a grid or of artwork. A cell may have several. */
export class Shapes implements Display {
  constructor(private readonly cells: ReadonlyMap<SVGElement, number>) {
    for (const [element, cell] of cells) element.dataset.cell = String(cell);
    this.draw(new Uint8Array());
  }

  draw(shades: Uint8Array): void {
    for (const [element, cell] of this.cells) element.style.opacity = opacityOf(shades[cell] ?? 0).toFixed(2);
  }

  cellAt(event: MouseEvent): number | undefined {
    const hit = event.composedPath().find((target) => this.cells.has(target as SVGElement));
    return this.cells.get(hit as SVGElement);
  }

  mark(marked: number | undefined): void {
    for (const [element, cell] of this.cells) element.classList.toggle('pocket-marked', cell === marked);
  }
}
