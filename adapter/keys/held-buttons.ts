/** A program that polls its buttons would miss a shorter press. */
const SHORTEST_PRESS_MS = 60;

interface Press {
  /** What holds it: `pointer`, `latch`, `gamepad`, a finger or a key's code. */
  readonly holders: Set<string>;
  /** Runs until the press is long enough. */
  timer: ReturnType<typeof setTimeout> | undefined;
}

/** One unit's buttons. Each is down for as long as anything holds it. */
export class HeldButtons {
  private readonly presses = new Map<string, Press>();

  constructor(private readonly onChange: (name: string, down: boolean) => void) {}

  set(name: string, holder: string, down: boolean): void {
    if (down) this.hold(name, holder);
    else if (this.presses.get(name)?.holders.delete(holder)) this.settle(name);
  }

  toggle(name: string, holder: string): void {
    this.set(name, holder, this.presses.get(name)?.holders.has(holder) !== true);
  }

  /** Lets go of one button at once, whatever holds it. */
  drop(name: string): void {
    const press = this.presses.get(name);
    if (!press) return;
    clearTimeout(press.timer);
    this.presses.delete(name);
    this.onChange(name, false);
  }

  isHolding(holder: string): boolean {
    return [...this.presses.values()].some(({ holders }) => holders.has(holder));
  }

  release(holder: string): void {
    for (const name of this.presses.keys()) this.set(name, holder, false);
  }

  /** Lets go of everything but what `keeper` holds. */
  releaseAll(keeper?: string): void {
    for (const [name, { holders }] of this.presses) {
      for (const holder of holders) if (holder !== keeper) this.set(name, holder, false);
    }
  }

  private hold(name: string, holder: string): void {
    const known = this.presses.get(name);
    if (known) {
      known.holders.add(holder);
      return;
    }
    const press: Press = {
      holders: new Set([holder]),
      timer: setTimeout(() => {
        press.timer = undefined;
        this.settle(name);
      }, SHORTEST_PRESS_MS),
    };
    this.presses.set(name, press);
    this.onChange(name, true);
  }

  private settle(name: string): void {
    const press = this.presses.get(name);
    if (!press || press.timer !== undefined || press.holders.size > 0) return;
    this.presses.delete(name);
    this.onChange(name, false);
  }
}
