import type { MachineDescription } from '../../../machine/description';
import type { Location } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import type { State } from '../../../machine/state';
import type { Drive } from '../devices/drive';
import type { ExternalMemory } from '../devices/external-memory';
import type { Lcd } from '../devices/lcd';
import type { Peripherals, Pins } from '../devices/peripherals';

/** What surrounds the chip: memory, keys and a display. */
export interface Board extends Pins {
  readonly state: State;
  /** Behind the `lcd` space, where there is one. */
  readonly lcd?: Lcd;
  readonly drive?: Drive;
  /** Any button but ON, which has a pin of its own. */
  isKeyDown(name: string): boolean;
  setKey(name: string, down: boolean): void;
  drawScreen(frame: Uint8Array, chip: Peripherals): void;
  dotSource(cell: number): { location: Location; bit: number } | undefined;
}

export interface BoardDesign {
  readonly description: MachineDescription;
  /** Lays out `memory`, and returns the board that then surrounds it. */
  build(memory: ExternalMemory, probe: Probe): Board;
}
