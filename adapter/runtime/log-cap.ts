import { plural } from '../../core/machine/format';

const MAX_LINES = 500;
const PERIOD_MILLISECONDS = 1000;

/** Passes on as many logpoint lines as an editor can show, and counts the rest. */
export class LogCap {
  private count = 0;
  private last = '';
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly print: (text: string) => void) {}

  log(line: string): void {
    this.timer ??= setTimeout(() => this.flush(), PERIOD_MILLISECONDS);
    if (++this.count <= MAX_LINES) this.print(line);
    else this.last = line;
  }

  /** Says what was held back, and starts a new period. */
  flush(): void {
    const held = this.count - MAX_LINES;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.count = 0;
    if (held > 1) this.print(`(${plural(held - 1, 'logpoint line')} left out: the limit is ${MAX_LINES} a second)\n`);
    if (held > 0) this.print(this.last);
  }
}
