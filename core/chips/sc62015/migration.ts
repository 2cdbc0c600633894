// Going on from the stored files of version 1, whose ROM was another.
//
// A recording is replayed on that ROM. A state holds its own, and its stack and vectors may point anywhere into it for
// as long as it runs. So today's ROM lies lower: it goes in beside the earlier one, and takes over the ways in.
import { offsetOf, spaceOf, type Location } from '../../machine/location';
import type { StateMigration } from '../../machine/machine';
import { VERSION_1 } from './bios-version-1';
import { FCS, writeCall, type BuiltInRom } from './built-in-rom';
import { OPEN_BUS } from './devices/pages';
import type { Sc62015 } from './machine';
import { littleEndian, readLittleEndian } from './notation';
import { MEMORY, ROM_START } from './spaces';

const JP = 0x02;
/** Each begins with an instruction that is as long as a jump, so no saved address lies inside the jump. */
const TAKEN_OVER = ['call_program', 'on_slow_timer', 'scan_keys', 'repeat_held_key'] as const;

const bytesOf = (digits: string): number[] => Array.from(digits.match(/\w\w/g) ?? [], (pair) => parseInt(pair, 16));

export class PcE500Migration implements StateMigration {
  readonly additions = { 2: ['board.drive.'] };

  /** `rom` is absent if the unit was launched with the user's own. `insertDrive` gives it the files of the launch. */
  constructor(
    private readonly machine: Sc62015,
    private readonly rom: BuiltInRom | undefined,
    private readonly insertDrive: () => void,
  ) {}

  /** The entry points are where they were. */
  isEarlierCode(location: Location): boolean {
    const offset = offsetOf(location);
    if (spaceOf(location) !== MEMORY || offset < ROM_START || offset >= FCS || !this.hasEarlierRom) return false;
    return offset >= VERSION_1.labels.call_settings || !this.hasPresentRom;
  }

  revert(): void {
    const { machine, rom } = this;
    if (!rom) return;
    const { cells } = machine.memory;
    const { code, top, labels } = VERSION_1;
    cells.fill(OPEN_BUS, ROM_START, FCS).set(bytesOf(code), labels.call_settings);
    cells.set(bytesOf(top), FCS);
    writeCall(cells, rom.call, labels.call_settings, labels.call_entry);
    machine.reset();
  }

  renew(): void {
    const { machine, rom } = this;
    if (!rom || this.hasPresentRom || !this.hasEarlierRom) return;
    const { cells } = machine.memory;
    const { labels } = VERSION_1;
    const earlier = cells.slice(labels.call_settings, FCS);
    rom.install();
    cells.set(earlier, labels.call_settings);
    for (const name of TAKEN_OVER) cells.set([JP, ...littleEndian(rom.addressOf(name), 2)], labels[name]);
    this.presetVariables(rom);
    this.insertDrive();
    const outermost = offsetOf(machine.calls.depth > 0 ? machine.calls.at(0).site : machine.pc);
    if (outermost >= labels.reset && outermost < labels.call_program) machine.reset();
  }

  private get hasEarlierRom(): boolean {
    return this.machine.memory.cells[VERSION_1.labels.reset] !== OPEN_BUS;
  }

  private get hasPresentRom(): boolean {
    return !this.rom || this.machine.memory.cells[this.rom.addressOf('reset')] !== OPEN_BUS;
  }

  /** Those that version 1 did not keep get what reset would have given them. */
  private presetVariables(rom: BuiltInRom): void {
    const { cells } = this.machine.memory;
    const added = ['current_drive', 'font_00', 'first_driver', 'repeat_delay', 'work_area'].map(rom.addressOf);
    for (let row = rom.addressOf('defaults'); row < rom.addressOf('defaults_end'); row += 4 + cells[row + 3]) {
      const address = readLittleEndian((at) => cells[at], row, 3);
      if (added.includes(address)) cells.copyWithin(address, row + 4, row + 4 + cells[row + 3]);
    }
    // Today's ROM does not know which key was repeating.
    cells[rom.addressOf('repeat_wait')] = 0;
  }
}
