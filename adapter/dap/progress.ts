import type { ProgressReporter } from '../runtime/scheduler';
import type { Client } from './client';

/** Anything quicker is not worth a notice. */
const INTERVAL_MILLISECONDS = 500;

/** Tells a client that can show it how far a long replay has got. */
export class Progress implements ProgressReporter {
  private serial = 0;
  private isShown = false;
  private nextReport = Infinity;
  private title = '';

  constructor(
    private readonly client: Client,
    private readonly now = (): number => performance.now(),
  ) {}

  /** That of the notice on show, if there is one. */
  get id(): string | undefined {
    return this.isShown ? `replay-${this.serial}` : undefined;
  }

  begin(title: string): void {
    this.end();
    this.title = title;
    if (this.client.supports('supportsProgressReporting')) this.nextReport = this.now() + INTERVAL_MILLISECONDS;
  }

  /** `seconds` is the emulated time that the replay is passing through. */
  report(seconds: number): void {
    if (this.now() < this.nextReport) return;
    this.nextReport = this.now() + INTERVAL_MILLISECONDS;
    const message = `at ${seconds.toFixed(1)} s`;
    if (this.isShown) return this.client.event('progressUpdate', { progressId: this.id, message });
    this.serial++;
    this.isShown = true;
    this.client.event('progressStart', { progressId: this.id, title: this.title, message, cancellable: true });
  }

  end(): void {
    if (this.isShown) this.client.event('progressEnd', { progressId: this.id });
    this.isShown = false;
    this.nextReport = Infinity;
  }
}
