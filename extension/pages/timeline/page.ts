// The timeline: the strip of frames over the chart, and the loading of what is in view.
import type { Frame } from '../../../adapter/messages';
import { html, pushButton, setText } from '../dom';
import type { Ask, SessionNews } from '../relay-messages';
import { Chart, type ChartListener } from './chart';
import type { Questions, Run, View } from './messages';
import { durationText, Rows } from './rows';
import { Strip } from './strip';

const FIRST_VIEW_SECONDS = 0.25;
const SHORTEST_VIEW_SECONDS = 0.0001;
/** Around a chosen frame, as a share of its length. */
const MARGIN = 0.1;
const POLL_MILLISECONDS = 1000;
/** With so many columns, each frame of the next few minutes has its own. */
const SEARCH_COLUMNS = 10_000;

/** What is kept while the page is hidden. */
export interface Place {
  readonly revision: number;
  readonly view: View;
}

export class TimelinePage implements ChartListener {
  private readonly summary = html('span', { class: 'summary' });
  private readonly range = html('span', { class: 'range' });
  private readonly status = html('p', { class: 'status', role: 'status' });
  private readonly notice = html('p', { class: 'notice', role: 'alert' });
  private readonly strip = new Strip((frame, seconds) => (frame ? this.showFrame(frame) : this.centre(seconds)));
  private readonly chart = new Chart(this);
  private rows = new Rows();
  private run: Run | undefined;
  private view: View | undefined;
  /** The view that the rows were loaded for, and how far into it they reach. */
  private loaded: { view: View; end: number; hasFrames: boolean } | undefined;
  private isRunning = false;
  private isRunStale = true;
  private showsNow = false;
  private isLoading = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly ask: Ask<Questions>,
    private readonly kept: Place | undefined,
    private readonly remember: (place: Place) => void,
  ) {
    const zoomBy = (factor: number) => (): void => this.view && this.zoom(factor, (this.view.from + this.view.to) / 2);
    const tools = [
      pushButton('Previous late', 'Show the late frame before this view', () => this.attempt(this.findLate(false))),
      pushButton('Next late', 'Show the late frame after this view', () => this.attempt(this.findLate(true))),
      pushButton('Zoom in', 'Or turn the wheel, or press +', zoomBy(1 / 4)),
      pushButton('Zoom out', 'Or turn the wheel, or press -', zoomBy(4)),
      pushButton('Whole run', 'Show all of the history', () => this.show(0, Infinity)),
    ];
    document.body.append(
      html('div', { class: 'bar' }, ...tools, this.summary),
      this.notice,
      this.strip.element,
      this.chart.element,
      html('footer', {}, this.status, this.range),
    );
    addEventListener('resize', () => this.view && this.show(this.view.from, this.view.to));
    // VS Code sets the theme's colours in this element's style.
    new MutationObserver(() => this.draw()).observe(document.documentElement, { attributeFilter: ['style'] });
  }

  receive(news: SessionNews): void {
    if (news.type === 'session') [this.run, this.view, this.rows] = [undefined, undefined, new Rows()];
    else [this.isRunning, this.showsNow] = [news.isRunning, !news.isRunning && this.run !== undefined];
    this.isRunStale = true;
    this.load();
  }

  zoom(factor: number, at: number): void {
    if (!this.view) return;
    const { from, to } = this.view;
    const limited = Math.max(factor, SHORTEST_VIEW_SECONDS / (to - from));
    this.show(at - (at - from) * limited, at + (to - at) * limited);
  }

  pan(seconds: number): void {
    if (this.view) this.show(this.view.from + seconds, this.view.to + seconds);
  }

  seek(seconds: number): void {
    this.attempt(this.ask('pocket/seek', { seconds }));
  }

  describe(text: string): void {
    setText(this.status, text);
  }

  private showFrame({ start, end }: Frame): void {
    this.show(start - MARGIN * (end - start), end + MARGIN * (end - start));
  }

  private centre(seconds: number): void {
    if (this.view) this.pan(seconds - (this.view.from + this.view.to) / 2);
  }

  /** A view that reaches outside the run is moved into it. */
  private show(wantedFrom: number, wantedTo: number): void {
    if (!this.run) return;
    const { startSeconds, endSeconds, revision } = this.run;
    const length = Math.max(SHORTEST_VIEW_SECONDS, Math.min(wantedTo - wantedFrom, endSeconds - startSeconds));
    const from = Math.max(startSeconds, Math.min(wantedFrom, endSeconds - length));
    this.view = { from, to: from + length };
    this.remember({ revision, view: this.view });
    this.draw();
    this.load();
  }

  private async findLate(isLater: boolean): Promise<void> {
    if (!this.view) return;
    const middle = (this.view.from + this.view.to) / 2;
    const side = { ...(isLater ? { from: middle } : { to: middle }), columns: SEARCH_COLUMNS };
    for (;;) {
      const { units, isComplete } = await this.ask('pocket/frames', side);
      const late = units
        .flatMap(({ frames }) => frames)
        .filter(({ isLate, start, end }) => isLate && (isLater ? start > middle : end < middle))
        .sort((a, b) => Math.abs(a.start - middle) - Math.abs(b.start - middle))
        .at(0);
      if (!isComplete) continue;
      if (!late) return this.describe(`No ${isLater ? 'later' : 'earlier'} frame is late.`);
      this.describe(`A late frame at ${late.start.toFixed(3)} s, of ${late.cycles} cycles.`);
      return this.showFrame(late);
    }
  }

  /** Asks for one piece after another, until nothing is missing. */
  private load(): void {
    if (this.isLoading) return;
    this.isLoading = true;
    clearTimeout(this.timer);
    const loading = async (): Promise<void> => {
      while (await this.loadPiece()) this.draw();
    };
    this.attempt(
      loading().finally(() => {
        this.isLoading = false;
        if (this.isRunning)
          this.timer = setTimeout(() => this.receive({ type: 'running', isRunning: true }), POLL_MILLISECONDS);
      }),
    );
  }

  /** The strip comes first, then the chart, and then the rest of the strip. Returns whether anything was missing. */
  private async loadPiece(): Promise<boolean> {
    const { view, chart, rows } = this;
    const loaded = this.loaded?.view === view ? this.loaded : undefined;
    if (!this.isRunStale && view && (loaded?.end ?? -1) < view.to) {
      const from = loaded?.end ?? view.from;
      const columns = Math.ceil((chart.columns * (view.to - from)) / (view.to - view.from));
      const { lanes, end, isComplete } = await this.ask('pocket/timeline', { from, to: view.to, columns });
      if (!loaded) rows.clear();
      rows.append(lanes, from);
      this.loaded = { view, end: isComplete ? view.to : end, hasFrames: false };
      if (!loaded || isComplete) await this.loadFrames(view);
    } else if (this.isRunStale || this.run?.isComplete === false) {
      this.isRunStale = false;
      this.setRun(await this.ask('pocket/frames', { columns: this.strip.element.clientWidth }));
    } else if (loaded && !loaded.hasFrames) await this.loadFrames(loaded.view);
    else return false;
    return true;
  }

  private async loadFrames(view: View): Promise<void> {
    const frames = await this.ask('pocket/frames', { ...view, columns: this.chart.columns });
    this.rows.setFrames(frames);
    if (this.loaded) this.loaded.hasFrames = frames.isComplete && this.run?.isComplete === true;
  }

  private setRun(run: Run): void {
    const { seconds, revision, units } = run;
    const isSameHistory = revision === this.run?.revision;
    const view = this.view ?? (revision === this.kept?.revision ? this.kept.view : undefined);
    this.run = run;
    if (!view) this.show(seconds - FIRST_VIEW_SECONDS, seconds);
    else if (this.showsNow && (seconds < view.from || seconds > view.to)) this.centre(seconds);
    else if (!isSameHistory) this.show(view.from, view.to);
    this.showsNow = false;
    const texts = units.map(({ summary: { count, perSecond, late } }) =>
      count > 0 ? `${count} frames, ${perSecond.toFixed(1)} a second, ${late} late` : 'No frames',
    );
    setText(this.summary, texts.join('; ') + (run.isComplete ? '' : ' so far'));
    this.summary.title = `A frame begins at ${units[0].marker}.`;
  }

  private draw(): void {
    const { run, view, loaded } = this;
    if (!run || !view) return;
    const isLoaded = loaded?.view === view && loaded.end >= view.to;
    setText(
      this.range,
      `${durationText(view.to - view.from)} from ${view.from.toFixed(3)} s${isLoaded ? '' : ', replaying'}`,
    );
    this.strip.draw(run, view);
    this.chart.draw(this.rows.all, view, run.seconds);
  }

  private attempt(work: Promise<unknown>): void {
    const finish = (text: string): void => {
      setText(this.notice, text);
      document.body.classList.toggle('ended', !this.run);
    };
    // While the program runs backwards, requests are refused. Its stop brings news, and the page asks again.
    work.then(
      () => finish(''),
      (error: unknown) =>
        finish(this.isRunning && this.run ? '' : error instanceof Error ? error.message : String(error)),
    );
  }
}
