// What is outside the unit: its battery, a controller, and a second unit. Port 7 senses all three.
import type { Peripherals } from './peripherals';
import { BATTERY_GOOD, DOCKED, ID0, LINKED } from './port7';

export class Connector {
  /** By the names of the description's switches. */
  readonly state = { 'low-battery': false, docked: false, unplugged: false, id0: false };
  private other: Connector | undefined = undefined;

  constructor(private readonly devices: Peripherals) {}

  attach(other: Connector): void {
    this.other = other;
    other.other = this;
    this.update();
    other.update();
  }

  isSwitchOn(name: string): boolean {
    return this.isSwitch(name) && this.state[name];
  }

  setSwitch(name: string, on: boolean): void {
    if (!this.isSwitch(name)) return;
    this.state[name] = on;
    if (name === 'unplugged' && this.other) this.other.state.unplugged = on;
    this.update();
    this.other?.update();
  }

  /** The debugger's write to P7. */
  forcePins(pins: number): void {
    this.setSwitch('docked', (pins & DOCKED) !== 0);
    this.setSwitch('low-battery', !(pins & BATTERY_GOOD));
    this.setSwitch('id0', (pins & ID0) !== 0);
    if (this.other && !(pins & DOCKED)) this.setSwitch('unplugged', !(pins & LINKED));
  }

  restored(): void {
    this.devices.port1.peer = this.peer()?.port1;
  }

  private isSwitch(name: string): name is keyof Connector['state'] {
    return Object.hasOwn(this.state, name);
  }

  /** There is one connector, so docking either unit parts them. */
  private peer(): Peripherals | undefined {
    const { state, other } = this;
    return state.unplugged || state.docked || other?.state.docked ? undefined : other?.devices;
  }

  private update(): void {
    const { state } = this;
    const peer = this.peer();
    const supply = (state.docked ? DOCKED : 0) | (state['low-battery'] ? 0 : BATTERY_GOOD);
    this.devices.connect(supply | (state.id0 ? ID0 : 0) | (peer ? LINKED : 0), peer);
  }
}
