// The instructions that reach past data memory: changing program space, ending an interrupt, and the flash chip.
import { TRANSITION, type CallStack } from '../../../machine/call-stack';
import { hex } from '../../../machine/format';
import type { Location } from '../../../machine/location';
import type { Probe } from '../../../machine/probe';
import type { Clock } from '../../../machine/clock';
import { GAME_END } from '../checks/leaving';
import type { FlashChip } from '../devices/flash';
import type { Peripherals } from '../devices/peripherals';
import type { Inspector } from '../inspector';
import { EXT, SP } from '../sfr';
import { EXT_GAME } from './core';
import { FLASH_BANK1_ORIGIN, GAME_ORIGIN, ROM_ORIGIN, type Program } from './program';

const LDCEXT = 0x02;
const EXT_ROM = 0x08;

export interface Wiring {
  readonly cells: Uint8Array;
  readonly clock: Clock;
  readonly probe: Probe;
  readonly calls: CallStack;
  readonly program: Program;
  readonly devices: Peripherals;
  readonly flash: FlashChip;
  readonly inspector: Inspector;
  /** The only addresses at which the ROM can be entered, if they are known. */
  readonly romEntries: ReadonlySet<number> | undefined;
}

export class Control {
  constructor(private readonly wiring: Wiring) {}

  jumpFar(target: number): void {
    const { program, clock, probe } = this.wiring;
    const origin = this.selectedOrigin();
    if (origin === program.state.origin) return;
    if (origin === ROM_ORIGIN) this.enterRom(target);
    else if (program.inRom) this.leaveRom(target);
    program.select(origin);
    probe.transferred(program.state.instruction, origin + target);
    clock.endBurst();
  }

  returnFromCall(): void {
    this.wiring.inspector.returning();
  }

  returnFromInterrupt(): void {
    const { devices, inspector } = this.wiring;
    const neglected = devices.interrupts.finish();
    if (neglected !== undefined) inspector.returningWithFlagSet(neglected);
    devices.holdOffInterrupts();
  }

  loadFlash(address: number): number {
    return this.wiring.flash.load(address);
  }

  storeFlash(address: number, value: number): void {
    const { program, flash, inspector } = this.wiring;
    if (program.inRom) flash.store(address, value);
    else inspector.flash.storingFromFlash();
  }

  private selectedOrigin(): Location {
    const { cells, program } = this.wiring;
    if (cells[EXT] & EXT_GAME) return GAME_ORIGIN;
    if (!(cells[EXT] & EXT_ROM)) return FLASH_BANK1_ORIGIN;
    // With LDCEXT set, a game's CHANGE is a plain jump (3.11).
    return cells[EXT] & LDCEXT ? program.state.origin : ROM_ORIGIN;
  }

  private enterRom(entry: number): void {
    const { cells, calls, program, probe, inspector, romEntries } = this.wiring;
    inspector.enteringRom(entry);
    if (entry === GAME_END || entry === 0) calls.truncate(0);
    else calls.enter(TRANSITION, program.state.instruction, ROM_ORIGIN + entry, cells[SP]);
    if (romEntries === undefined || romEntries.has(entry)) return;
    probe.report({
      kind: 'fault',
      message:
        `The program entered the ROM at ${hex(entry, 4)}h, where the built-in BIOS has no entry point. ` +
        "If it relies on code inside Sega's ROM, name your own dump with the 'bios' attribute (--bios).",
    });
  }

  /** A service returns, or a game starts with nothing below it. The RET of E024h has ended its frame already. */
  private leaveRom(target: number): void {
    const { calls } = this.wiring;
    const service = calls.find(TRANSITION);
    if (service >= 0) calls.truncate(service);
    else if (target === 0) calls.startAfresh();
  }
}
