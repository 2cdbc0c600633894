// Checks a running program against the manual's rules. It only looks: nothing here changes what the machine computes.
import { CALL, TRANSITION, type CallStack } from '../../machine/call-stack';
import type { Clock } from '../../machine/clock';
import { hex } from '../../machine/format';
import { offsetOf, spaceOf, type Location } from '../../machine/location';
import type { Probe } from '../../machine/probe';
import type { Rule } from './cautions';
import { RAM1_CELLS } from './cpu/memory-map';
import { GAME_ORIGIN, type Program } from './cpu/program';
import { DESCRIPTION, TICKS_PER_SECOND } from './description';
import { CLOCK_BITS, CLOCK_SETTING, NOT_QUARTZ } from './devices/base-timer';
import { PAGE_SIZE } from './devices/flash';
import { BASE_TIMER_SOURCE, CAUSES, MASTER_ENABLE, NONE } from './devices/interrupts';
import { DISPLAY_ON, isValidStart } from './devices/lcd';
import { DIVIDE_BY_6, HALT, HOLD, isOnRc, selectsStoppedOscillator } from './devices/oscillators';
import type { Peripherals } from './devices/peripherals';
import { WRITE_ONLY } from './devices/register-traits';
import { canWake } from './devices/standby';
import { BTCR, IE, ISL, OCR, PCON, PSW, SP, STACK_LIMIT, STACK_START, STAD, VCCR } from './sfr';
import { ROM } from './spaces';

// The BIOS's side of the bargain (chapters 10 to 14).
export const GAME_END = 0x1f0;
const FLASH_WRITES = [0x100, 0x108];
const FLASH_READS = [0x110, 0x120];
const HEADER_END = 0x200;
const FLASH_ARGUMENTS = RAM1_CELLS + 0x7d;
const LAST_BLOCK = 0x6d;
const BATTERY_CHECK = 0x6e;
const BCD_DATE_START = 0x10;
const BCD_DATE_END = 0x17;

const VECTOR_BYTES = 8;
const MODE_PATIENCE_SECONDS = 2;

export interface Inspected {
  readonly cells: Uint8Array;
  readonly clock: Clock;
  readonly probe: Probe;
  readonly calls: CallStack;
  readonly program: Program;
  readonly devices: Peripherals;
}

export class Inspector {
  readonly state = {
    /** The instruction that last cleared IE bit 7. */
    maskedAt: 0,
    /** When MODE will have been held for too long, or 0. */
    modeDeadline: 0,
    /** Once the stack is under its start, every balanced push and pop passes it again. */
    hasUnderflowed: false,
  };

  /** Nobody can mend a ROM dump, so its own code is let off. */
  constructor(
    private readonly parts: Inspected,
    private readonly checksRom: boolean,
  ) {}

  modifying(address: number): void {
    const name = WRITE_ONLY[address];
    if (name === undefined || !this.wants('write-only-register')) return;
    this.warn(
      'write-only-register',
      `${name} is write-only and reads as FFh, so this instruction overwrites its other bits too. Use MOV, ST or POP.`,
    );
  }

  usingXramOnQuartz(): void {
    this.warn('xram-on-quartz', 'XRAM is not reliable on the quartz clock. Switch OCR to the RC oscillator first.');
  }

  storingFromFlash(): void {
    this.warn('stf-from-flash', 'STF stores nothing while flash is executing. Call the BIOS at 0100h to write a page.');
  }

  /** A game may use the low-battery flag and the BCD date (chapters 13 and 14). */
  writingSystemRam(address: number): void {
    if (this.parts.program.inRom || address === BATTERY_CHECK) return;
    if ((address >= BCD_DATE_START && address < BCD_DATE_END) || !this.wants('system-ram')) return;
    this.warn('system-ram', `RAM bank 0 at ${hex(address)}h belongs to the BIOS. Set PSW bit 1 to use bank 1.`);
  }

  /** `top` is SP after the push, before it wraps. */
  pushing(top: number): void {
    const { program, devices } = this.parts;
    if (top > 0xff) {
      this.warn('stack-overflow', 'The stack has wrapped past FFh, and now overwrites the BIOS’s variables.');
    } else if (top === STACK_LIMIT + 1 && !program.inRom && devices.interrupts.current !== BASE_TIMER_SOURCE) {
      this.warn('stack-overflow', 'The stack has grown past its 108 bytes. The clock interrupt needs the last 20.');
    }
  }

  /** `top` is SP before the pop. */
  popping(top: number): void {
    if (top !== STACK_START - 1 || this.state.hasUnderflowed) return;
    this.state.hasUnderflowed = true;
    this.warn('stack-underflow', 'This pops more than was pushed: the byte comes from the BIOS’s variables.');
  }

  /** The CPU has just gone to a vector. Blank memory runs as NOPs, into whatever comes next. */
  enteredInterrupt(source: number): void {
    const { program } = this.parts;
    const { origin, pc } = program.state;
    for (let at = 0; at < VECTOR_BYTES; at++) if (program.peek(origin + pc + at) !== 0) return;
    const { title } = DESCRIPTION.interrupts[source];
    const advice =
      'A game starts with the base timer’s and the buttons’ interrupts on; write a handler, or turn it off.';
    this.warn('missing-handler', `The ${title} interrupt went to ${hex(pc, 4)}h, where there is no code. ${advice}`);
  }

  writingRegister(address: number, value: number): void {
    const { cells, program, devices } = this.parts;
    switch (address) {
      case IE:
        if (cells[IE] & ~value & MASTER_ENABLE) this.state.maskedAt = program.state.instruction;
        return;
      case SP:
        return this.settingStackPointer(value);
      case PCON:
        if (!(value & (HALT | HOLD)) || canWake(devices, cells, value)) return;
        return this.warn(
          'endless-halt',
          'No interrupt can be accepted here, so only a reset will end this HALT.',
          this.gameSite(),
        );
      case OCR:
        if (!selectsStoppedOscillator(value)) return;
        return this.warn(
          'stopped-oscillator',
          'OCR selects an oscillator that it also stops. Start it first: bit 1 = 0 for RC, bit 0 = 0 for 6 MHz.',
        );
      case STAD:
        if (isValidStart(value) || !this.wants('forbidden-stad')) return;
        return this.warn(
          'forbidden-stad',
          `STAD = ${hex(value)}h points outside XRAM. It must be 82h at most, and not end in 6, 7, E or F.`,
        );
      case BTCR:
        if (program.inRom || !((cells[BTCR] ^ value) & (CLOCK_SETTING ^ value) & CLOCK_BITS)) return;
        return this.warn('base-timer-bits', 'The clock goes wrong unless BTCR bits 7, 6 and 0 stay at 0, 1 and 1.');
      case ISL:
        if (program.inRom || !(value & NOT_QUARTZ)) return;
        return this.warn('base-timer-bits', 'ISL bit 4 takes the base timer off the quartz, so the clock goes wrong.');
    }
  }

  /** Before a RET. */
  returning(): void {
    const { calls, cells, devices } = this.parts;
    const { depth, causes, levels } = calls.state;
    const source = devices.interrupts.current;
    if (source === NONE || depth === 0 || causes[depth - 1] !== source || levels[depth - 1] !== cells[SP]) return;
    const { title } = DESCRIPTION.interrupts[source];
    this.warn(
      'missing-reti',
      `RET leaves the ${title} interrupt in service, which blocks all others of its level. Use RETI.`,
    );
  }

  returningWithFlagSet(source: number): void {
    if (!this.wants('flag-left-set')) return;
    const { cells } = this.parts;
    const flags = CAUSES.filter(
      (cause) => cause.source === source && cells[cause.flagAt] & cause.flag && cells[cause.enableAt] & cause.enable,
    ).map((cause) => cause.name);
    this.warn(
      'flag-left-set',
      `The handler returns without clearing ${flags.join(' or ')}, so it runs again after every instruction.`,
    );
  }

  /** Blames whatever keeps the tick waiting, since the instruction now executing is there by chance. */
  losingTick(): void {
    const { cells, devices, program } = this.parts;
    const lost = 'so the clock has lost half a second.';
    if (!(cells[IE] & MASTER_ENABLE)) {
      const { maskedAt } = this.state;
      if (maskedAt !== 0) this.warn('lost-tick', `Interrupts have been off since here, ${lost}`, maskedAt);
    } else if (this.isInGame()) {
      const { current } = devices.interrupts;
      const blocks = current !== NONE && devices.interrupts.choose(1 << BASE_TIMER_SOURCE) === NONE;
      const vector =
        (program.inRom ? GAME_ORIGIN : program.state.origin) + 8 * (blocks ? current : BASE_TIMER_SOURCE) + 3;
      this.warn('lost-tick', `This handler has left the base timer’s tick waiting, ${lost}`, vector);
    }
  }

  enteringRom(entry: number): void {
    if (entry === GAME_END) this.leavingGame();
    else if (FLASH_WRITES.includes(entry)) this.callingFlash(true);
    else if (FLASH_READS.includes(entry)) this.callingFlash(false);
  }

  modeButton(down: boolean): void {
    const deadline = this.parts.clock.time + MODE_PATIENCE_SECONDS * TICKS_PER_SECOND;
    this.state.modeDeadline = down && this.isInGame() ? this.state.modeDeadline || deadline : 0;
  }

  /** A sleeping game is right to ignore MODE (1.10). */
  modeHeld(): void {
    const { cells } = this.parts;
    this.state.modeDeadline = 0;
    if (!this.isInGame() || !(cells[VCCR] & DISPLAY_ON)) return;
    this.warn(
      'mode-ignored',
      `MODE has been held for ${MODE_PATIENCE_SECONDS} s and the game goes on. It must CHANGE to 01F0h at once.`,
      this.gameSite(),
    );
  }

  private isInGame(): boolean {
    return !this.parts.program.inRom || this.parts.calls.find(TRANSITION) >= 0;
  }

  private settingStackPointer(value: number): void {
    this.state.hasUnderflowed = value < STACK_START - 1;
    if (value < STACK_START - 1) {
      this.warn('stack-underflow', 'SP is now under 7Fh, so the stack will overwrite the BIOS’s variables.');
    } else if (value > STACK_LIMIT && this.parts.cells[SP] <= STACK_LIMIT) {
      this.pushing(STACK_LIMIT + 1);
    }
  }

  private leavingGame(): void {
    const { current } = this.parts.devices.interrupts;
    this.state.modeDeadline = 0;
    if (current === NONE) return;
    this.warn(
      'exit-from-handler',
      `The game leaves from the handler for ${DESCRIPTION.interrupts[current].title}, which stays in service and ` +
        'blocks the BIOS’s interrupts. Set a flag there, and leave from the main loop.',
      this.gameSite(),
    );
  }

  private callingFlash(writes: boolean): void {
    const { cells } = this.parts;
    const site = this.gameSite();
    const [bank, high, low] = cells.subarray(FLASH_ARGUMENTS);
    const address = (high << 8) | low;
    const gameEnd = (cells[LAST_BLOCK] + 1) * 512;
    const check = (rule: Rule, holds: boolean, message: string): void => {
      if (!holds) this.warn(rule, message, site);
    };
    check(
      'flash-clock',
      isOnRc(cells[OCR]) && (!writes || (cells[OCR] & DIVIDE_BY_6) !== 0),
      writes ? 'Writing flash needs the RC clock at 1/6 (OCR = 81h).' : 'Reading flash needs the RC clock.',
    );
    check('flash-interrupts', !(cells[IE] & MASTER_ENABLE), 'Interrupts must be off for a flash call: clear IE bit 7.');
    check('flash-ram-bank', (cells[PSW] & 2) !== 0, 'A flash call takes its arguments from RAM bank 1: set PSW bit 1.');
    check('flash-stad', cells[STAD] === 0, 'STAD must be 0 for a flash call, or its icon lands in the picture.');
    check('flash-unaligned', address % PAGE_SIZE === 0, `Flash address ${hex(address, 4)}h is not a multiple of 80h.`);
    check(
      'flash-range',
      bank === 0 && address < gameEnd,
      `Flash bank ${bank}, address ${hex(address, 4)}h, is outside the game, which ends at ${hex(gameEnd - 1, 4)}h ` +
        `in bank 0.${writes ? ' The BIOS refuses the write.' : ''}`,
    );
  }

  /** The game's own instruction: not the BIOS that it called, nor the stub in its header that holds the CHANGE. */
  private gameSite(): Location {
    const { calls, program } = this.parts;
    const transition = program.inRom ? calls.find(TRANSITION) : -1;
    const site = transition < 0 ? program.state.instruction : calls.at(transition).site;
    const depth = transition < 0 ? calls.depth : transition;
    const frame = depth > 0 && spaceOf(site) !== ROM ? calls.at(depth - 1) : undefined;
    return frame?.cause === CALL && offsetOf(frame.entry) < HEADER_END && offsetOf(site) < HEADER_END
      ? frame.site
      : site;
  }

  /** Lets a hot loop skip building a message that nobody will read. */
  private wants(rule: Rule): boolean {
    const { probe, program } = this.parts;
    return probe.muted.get(rule)?.has(program.state.instruction) !== true;
  }

  private warn(rule: Rule, message: string, at = this.parts.program.state.instruction): void {
    if (this.checksRom || spaceOf(at) !== ROM) this.parts.probe.caution(rule, message, at);
  }
}
