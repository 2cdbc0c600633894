// Lays the units out as large as the panel allows, side by side or one above the other.
import { html } from '../dom';
import type { UnitView } from './unit-view';

/** In CSS pixels. Below the least width, the panel scrolls instead. */
const GAP = 16;
const RING = 8;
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
    const roomIn = (columns: number): { width: number; height: number } => {
      const rows = views.length / columns;
      element.style.gridTemplateColumns = `repeat(${columns}, minmax(0, 1fr))`;
      const across = element.clientWidth / columns - (columns > 1 ? GAP : RING);
      const caption = Math.max(...views.map((view) => view.captionHeight));
      const height = (element.clientHeight - GAP * (rows - 1)) / rows - caption;
      const tallest = Math.min(...views.map(({ skin }) => height * skin.aspect));
      return { width: Math.floor(Math.min(across, Math.max(tallest, LEAST_WIDTH))), height };
    };
    const { width, height } = roomIn(roomIn(views.length).width >= roomIn(1).width ? views.length : 1);
    for (const { skin } of views) skin.fit(width, height);
  }
}
