import type { Location } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import { PC_E500 } from '../description';
import { Drive } from '../devices/drive';
import type { ExternalMemory } from '../devices/external-memory';
import { Lcd } from '../devices/lcd';
import { GUARDED, PAGE_SIZE, RAM, ROM, VACANT } from '../devices/pages';
import { POWERED_OFF, type Peripherals } from '../devices/peripherals';
import { MEMORY_SIZE, ROM_START } from '../spaces';
import type { Board, BoardDesign } from './board';
import { KEY_MATRIX } from './keyboard';

/** Each RAM lies at the end of its 256 KB window, and is mirrored through the rest. */
const CARD_WINDOW = 0x40000;
export const RAM_WINDOW = 0x80000;
export const ROM_SIZE = MEMORY_SIZE - ROM_START;

const LCD_WINDOWS = [0x2000, 0xa000];
const LCD_WINDOW_SIZE = 0x1000;

/** In bytes, each a power of two. `card` is 0 for an empty slot. */
export interface RamSizes {
  readonly builtIn: number;
  readonly card: number;
}

class PcE500 implements Board {
  readonly lcd: Lcd;
  readonly drive: Drive;
  readonly state;
  /** For each strobe, the keys that are down. */
  private readonly keys = new Uint8Array(KEY_MATRIX.length);

  constructor(
    private readonly memory: ExternalMemory,
    probe: Probe,
    private readonly sizes: RamSizes,
  ) {
    this.lcd = new Lcd(probe);
    this.drive = new Drive(probe);
    for (const start of LCD_WINDOWS) memory.attach(this.lcd, start, LCD_WINDOW_SIZE);
    memory.map(ROM_START, MEMORY_SIZE, ROM, ROM_START, ROM_SIZE);
    this.mapCard(CARD_WINDOW, RAM_WINDOW);
    this.modifyAddresses(0);
    this.state = {
      ram: memory.cells.subarray(ROM_START - sizes.builtIn, ROM_START).fill(0),
      card: memory.cells.subarray(RAM_WINDOW - sizes.card, RAM_WINDOW).fill(0),
      rom: memory.cells.subarray(ROM_START, MEMORY_SIZE),
      lcd: this.lcd.state,
      keys: this.keys,
      drive: this.drive.state,
    };
  }

  keyInputs(strobes: number): number {
    let inputs = 0;
    for (let strobe = 0; strobe < this.keys.length; strobe++) if ((strobes >> strobe) & 1) inputs |= this.keys[strobe];
    return inputs;
  }

  /** The built-in RAM is on CE0 and the card on CE1, so the card appears in place of the mirrors. */
  modifyAddresses(size: number): void {
    const { builtIn } = this.sizes;
    this.memory.map(RAM_WINDOW, ROM_START, RAM, ROM_START - builtIn, builtIn);
    this.memory.map(ROM_START - PAGE_SIZE, ROM_START, GUARDED, ROM_START - PAGE_SIZE);
    if (size > 0) this.mapCard(RAM_WINDOW, ROM_START - size);
  }

  isKeyDown(name: string): boolean {
    return KEY_MATRIX.some((names, strobe) => names.includes(name) && (this.keys[strobe] >> names.indexOf(name)) & 1);
  }

  setKey(name: string, down: boolean): void {
    KEY_MATRIX.forEach((names, strobe) => {
      if (!names.includes(name)) return;
      const bit = 1 << names.indexOf(name);
      this.keys[strobe] = down ? this.keys[strobe] | bit : this.keys[strobe] & ~bit;
    });
  }

  /** OFF cuts the display's power. */
  drawScreen(frame: Uint8Array, { power }: Peripherals): void {
    if (power.mode === POWERED_OFF) frame.fill(0);
    else this.lcd.draw(frame);
  }

  dotSource(cell: number): { location: Location; bit: number } | undefined {
    return this.lcd.dotSource(cell);
  }

  private mapCard(start: number, end: number): void {
    const { card } = this.sizes;
    if (card > 0) this.memory.map(start, end, RAM, RAM_WINDOW - card, card);
    else this.memory.map(start, end, VACANT);
  }
}

export function pcE500Design(sizes: RamSizes): BoardDesign {
  return { description: PC_E500, build: (memory, probe) => new PcE500(memory, probe, sizes) };
}
