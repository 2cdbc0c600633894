// Lays the units out as large as the panel allows, side by side or one above the other.
import { html } from './dom';
import type { UnitView } from './unit-view';

/** In CSS pixels. Below the least width, the panel scrolls instead. */
const GAP = 16;
const LEAST_WIDTH = 150;

export class Stage {
  readonly element = html('main', { class: 'stage' });
  views: readonly UnitView[] = [];

  constructor() {
    new ResizeObserver(() => this.fit()).observe(this.element);
  }

  show(views: readonly UnitView[]): void {
    this.views = views;
    this.element.replaceChildren(...views.map(({ element }) => element));
    this.element.classList.toggle('linked', views.length > 1);
    this.fit();
  }

  private fit(): void {
    const { views, element } = this;
    if (views.length === 0) return;
    const widthIn = (columns: number): number => {
      const rows = views.length / columns;
      element.style.gridTemplateColumns = `repeat(${columns}, minmax(0, 1fr))`;
      const across = (element.clientWidth - GAP * columns) / columns;
      const down = (element.clientHeight - GAP * (rows - 1)) / rows;
      const tallest = views.map((view) => (down - view.captionHeight) * view.skin.aspect);
      return Math.min(across, Math.max(Math.min(...tallest), LEAST_WIDTH));
    };
    const width = widthIn(widthIn(views.length) >= widthIn(1) ? views.length : 1);
    for (const { skin } of views) skin.fit(Math.floor(width));
  }
}
