// Going on from the stored files of version 1, whose BIOS was another.
//
// A recording is replayed on that BIOS, with that version's timing. A state holds its own ROM, and may stand anywhere in
// it, so that ROM runs on until nothing points into it any more. Today's, which has the same variables, then replaces it.
import { isSame } from '../../machine/bytes';
import type { CallStack } from '../../machine/call-stack';
import { offsetOf, spaceOf, type Location } from '../../machine/location';
import type { StateMigration } from '../../machine/machine';
import { version1Rom } from './bios-version-1';
import { GAME_END } from './checks/leaving';
import type { Program } from './cpu/program';
import type { Peripherals } from './devices/peripherals';
import { PCON } from './sfr';
import { ROM } from './spaces';

export class VmsMigration implements StateMigration {
  readonly additions = {
    2: ['heritage.', 'devices.maple.', 'devices.power.factors', 'devices.power.surcharges', 'connector.id0'],
  };
  /** As with all that a version adds, zeros describe the files before it. */
  readonly state = { hasPresentTiming: true, awaitsRom: false };
  /** Whether the ROM holds the BIOS of version 1. */
  private hasEarlierRom = false;
  private earlierRom: Uint8Array | undefined = undefined;

  /** `builtInRom` is today's BIOS, unless the unit was launched with a dump. */
  constructor(
    private readonly program: Program,
    private readonly devices: Peripherals,
    private readonly calls: CallStack,
    private readonly builtInRom: Uint8Array | undefined,
  ) {}

  /** The entry points are where they were. */
  isEarlierCode(location: Location): boolean {
    return this.hasEarlierRom && spaceOf(location) === ROM && offsetOf(location) > GAME_END;
  }

  revert(): void {
    this.state.hasPresentTiming = false;
    if (this.builtInRom) this.install(this.version1());
  }

  renew(): void {
    // Version 1 knew nothing of the battery's factors.
    if (!this.state.hasPresentTiming) this.devices.updatePower();
    this.state.hasPresentTiming = true;
    this.state.awaitsRom = this.hasEarlierRom;
    this.handOver();
  }

  /** The two ROMs differ among their entry points, so an ordinary restore need compare no more than those. */
  restored(): void {
    const { builtInRom } = this;
    const { rom } = this.program.state;
    const isOwn = (length: number): boolean => isSame(rom.subarray(0, length), (builtInRom ?? rom).subarray(0, length));
    this.hasEarlierRom = !isOwn(GAME_END) && isSame(rom, this.version1());
  }

  /** Between steps: changes to today's ROM, if it is awaited and the earlier one is done with. */
  handOver(): void {
    const { state, program, devices, builtInRom } = this;
    if (!state.awaitsRom || !builtInRom) return;
    // Docked, the earlier BIOS only halts, and it never goes back to what it was doing.
    if (program.inRom && devices.isDocked && devices.latch(PCON) !== 0) {
      devices.store(PCON, 0);
      this.calls.truncate(0);
      program.state.pc = GAME_END;
    } else if (program.inRom && program.state.pc !== 0) return;
    state.awaitsRom = false;
    this.install(builtInRom);
  }

  private version1(): Uint8Array {
    return (this.earlierRom ??= version1Rom(this.program.state.rom.length));
  }

  private install(rom: Uint8Array): void {
    this.program.state.rom.set(rom);
    this.program.restored();
    this.restored();
  }
}
