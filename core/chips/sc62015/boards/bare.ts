import { locate, type Location } from '../../../machine/location';
import { BARE_CHIP } from '../description';
import type { ExternalMemory } from '../devices/external-memory';
import { RAM } from '../devices/pages';
import type { Peripherals } from '../devices/peripherals';
import { EOL } from '../io';
import { INTERNAL, MEMORY_SIZE } from '../spaces';
import type { Board, BoardDesign } from './board';

const LAMPS = BARE_CHIP.screen.width;

/** The chip on 1 MB of RAM, with a button on each key input and a lamp on each pin of the E port. */
class BareBoard implements Board {
  readonly state;

  constructor(memory: ExternalMemory) {
    memory.map(0, MEMORY_SIZE, RAM, 0, MEMORY_SIZE);
    this.state = { ram: memory.cells.subarray(0, MEMORY_SIZE).fill(0), keys: 0 };
  }

  keyInputs(): number {
    return this.state.keys;
  }

  modifyAddresses(): void {
    // One RAM fills the space, so there is nothing to join.
  }

  isKeyDown(name: string): boolean {
    return ((this.state.keys >> Number(name.slice('ki'.length))) & 1) === 1;
  }

  setKey(name: string, down: boolean): void {
    const bit = 1 << Number(name.slice('ki'.length));
    this.state.keys = down ? this.state.keys | bit : this.state.keys & ~bit;
  }

  drawScreen(frame: Uint8Array, { cells }: Peripherals): void {
    for (let cell = 0; cell < LAMPS; cell++) {
      const pin = LAMPS - 1 - cell;
      frame[cell] = (cells[EOL + (pin >> 3)] >> (pin & 7)) & 1;
    }
  }

  dotSource(cell: number): { location: Location; bit: number } | undefined {
    const pin = LAMPS - 1 - cell;
    return pin < 0 ? undefined : { location: locate(INTERNAL, EOL + (pin >> 3)), bit: pin & 7 };
  }
}

export const BARE_DESIGN: BoardDesign = { description: BARE_CHIP, build: (memory) => new BareBoard(memory) };
