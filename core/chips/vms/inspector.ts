// Checks a running program against the manual's rules: those of the stack and of interrupts here, and the rest in checks/.
import { hex } from '../../machine/format';
import type { State } from '../../machine/state';
import { Check, type Inspected } from './checks/check';
import { Display } from './checks/display';
import { BATTERY_CHECK, FlashCalls } from './checks/flash-calls';
import { GAME_END, Leaving } from './checks/leaving';
import { RegisterUse } from './checks/register-use';
import { Timekeeping } from './checks/timekeeping';
import { DESCRIPTION } from './description';
import { BASE_TIMER_SOURCE, CAUSES, NONE } from './devices/interrupts';
import { HALT, HOLD, selectsStoppedOscillator } from './devices/oscillators';
import { canWake } from './devices/standby';
import { BTCR, CNR, IE, ISL, OCR, P1DDR, P1FCR, P3, PCON, SP, STACK_LIMIT, STACK_START, STAD, TDR, VCCR } from './sfr';

/** Below it lie the indirect registers and the BCD date. */
const BCD_DATE_END = 0x17;
const VECTOR_BYTES = 8;

export class Inspector extends Check {
  readonly state = {
    maskedAt: 0,
    modeDeadline: 0,
    /** Once the stack is under its start, every balanced push and pop passes it again. */
    hasUnderflowed: false,
  };
  readonly notes: State;
  readonly display: Display;
  readonly flash: FlashCalls;
  readonly leaving: Leaving;
  readonly timekeeping: Timekeeping;
  private readonly registers: RegisterUse;

  constructor(parts: Inspected) {
    super(parts);
    this.display = new Display(parts);
    this.flash = new FlashCalls(parts);
    this.leaving = new Leaving(parts, this.state);
    this.timekeeping = new Timekeeping(parts, this.state);
    this.registers = new RegisterUse(parts);
    this.notes = {
      display: this.display.notes,
      flash: this.flash.notes,
      leaving: this.leaving.notes,
      timekeeping: this.timekeeping.notes,
      registers: this.registers.notes,
    };
  }

  /** The time at which `passTime` wants to be called. */
  get dueAt(): number {
    return Math.min(
      this.leaving.dueAt,
      this.timekeeping.notes.deadline || Infinity,
      this.display.notes.deadline || Infinity,
    );
  }

  passTime(): void {
    for (const check of [this.leaving, this.timekeeping, this.display]) check.passTime();
  }

  reset(): void {
    this.state.maskedAt = 0;
    for (const check of [this.leaving, this.timekeeping, this.display]) check.reset();
  }

  /** A game may use the indirect registers, the BCD date and the low-battery flag (3.4.1, chapters 13 and 14). */
  writingSystemRam(address: number): void {
    if (this.parts.program.inRom || address < BCD_DATE_END || address === BATTERY_CHECK) return;
    if (!this.wants('system-ram')) return;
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

  readRegister(address: number, modifies: boolean): void {
    if (address === P3) this.leaving.notes.hasReadButtons = true;
    else this.registers.read(address, modifies);
  }

  writingRegister(address: number, value: number): void {
    const { cells, devices } = this.parts;
    this.registers.writing(address);
    switch (address) {
      case IE:
        return this.timekeeping.writingEnables(value);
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
        this.display.choosingClock();
        if (!selectsStoppedOscillator(value)) return;
        return this.warn(
          'stopped-oscillator',
          'OCR selects an oscillator that it also stops. Start it first: bit 1 = 0 for RC, bit 0 = 0 for 6 MHz.',
        );
      case STAD:
        return this.display.settingStart(value);
      case VCCR:
        return this.display.settingPower(value);
      case CNR:
        return this.display.settingTiming(value, cells[TDR]);
      case TDR:
        return this.display.settingTiming(cells[CNR], value);
      case BTCR:
        return this.timekeeping.setting(value, cells[ISL]);
      case ISL:
        return this.timekeeping.setting(cells[BTCR], value);
      case P1DDR:
        return this.registers.settingDirections(value);
      case P1FCR:
        return this.registers.settingFunctions(value);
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

  enteringRom(entry: number): void {
    if (entry !== GAME_END) return this.flash.enteringRom(entry);
    this.leaving.leavingGame();
    this.timekeeping.reset();
    this.display.reset();
  }

  private settingStackPointer(value: number): void {
    this.state.hasUnderflowed = value < STACK_START - 1;
    if (value < STACK_START - 1) {
      this.warn('stack-underflow', 'SP is now under 7Fh, so the stack will overwrite the BIOS’s variables.');
    } else if (value > STACK_LIMIT && this.parts.cells[SP] <= STACK_LIMIT) {
      this.pushing(STACK_LIMIT + 1);
    }
  }
}
