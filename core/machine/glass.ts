import { frameLength } from './description';
import type { Machine } from './machine';

/** The slow response of an LCD, which programs exploit for grey. It observes the machine as a player would. */
export class Glass {
  /** What the controller drives now: 0 or 1 a cell. */
  readonly driven: Uint8Array;
  /** What the eye sees: from 0, clear, to 1, dark. */
  readonly shades: Float32Array;
  private sampledAt = 0;

  constructor(private readonly machine: Machine) {
    const length = frameLength(machine.description.screen);
    this.driven = new Uint8Array(length);
    this.shades = new Float32Array(length);
    this.settle();
  }

  /** Lets the glass follow the picture for the emulated time since the last call. */
  follow(): void {
    const { driven, shades, machine } = this;
    const { ticksPerSecond, screen } = machine.description;
    const seconds = (machine.clock.time - this.sampledAt) / ticksPerSecond;
    const share = 1 - Math.exp(-seconds / screen.responseTime);
    this.sample();
    for (let cell = 0; cell < shades.length; cell++) {
      const gap = driven[cell] - shades[cell];
      shades[cell] = Math.abs(gap) < 1 / 512 ? driven[cell] : shades[cell] + gap * share;
    }
  }

  /** Shows the picture as if it had been held for long. */
  settle(): void {
    this.sample();
    this.shades.set(this.driven);
  }

  private sample(): void {
    this.machine.drawScreen(this.driven);
    const { width, height } = this.machine.description.screen;
    if (isUpsideDown(this.machine)) this.driven.subarray(0, width * height).reverse();
    this.sampledAt = this.machine.clock.time;
  }
}

function isUpsideDown(machine: Machine): boolean {
  return machine.description.switches.some(({ name, turnsScreen }) => turnsScreen && machine.isSwitchOn(name));
}

/** The machine's own cell behind one of the glass's. */
export function cellBehind(machine: Machine, cell: number): number {
  const { width, height } = machine.description.screen;
  return isUpsideDown(machine) && cell >= 0 && cell < width * height ? width * height - 1 - cell : cell;
}

/** The unblended dots, a string a row, with `#` for dark. */
export function screenRows(machine: Machine): string[] {
  const { screen } = machine.description;
  const frame = new Uint8Array(frameLength(screen));
  machine.drawScreen(frame);
  return Array.from({ length: screen.height }, (_, y) =>
    Array.from(frame.subarray(y * screen.width, (y + 1) * screen.width), (dot) => (dot ? '#' : '.')).join(''),
  );
}
