// Registers that do not behave as memory does: write-only ones, 16-bit counters, and port 1's pair of controls.
import { hex } from '../../../machine/format';
import { NO_NAMES } from '../../../machine/instruction-set';
import type { Location } from '../../../machine/location';
import { INSTRUCTION_SET } from '../cpu/disassembler';
import { dataAddress, FORM_OF_OPCODE } from '../cpu/table';
import { LONG } from '../devices/counter';
import { DOCKED } from '../devices/port7';
import { LIVE, WRITE_ONLY } from '../devices/register-traits';
import { P1, P1DDR, P1FCR, SP, T0CNT, T0H, T0L, T1CNT, T1H, T1L } from '../sfr';
import { Check } from './check';

const SERIAL_PINS = 0x3f;
/** Reads of a timer's halves that are no further apart are taken for one reading. */
const READING_CYCLES = 32;
/** How many instructions are searched for the third read that mends a torn one. */
const MENDING_REACH = 8;

export class RegisterUse extends Check {
  readonly notes = {
    /** The half of a timer that was read first, or 0; when; and all 16 bits then. */
    half: 0,
    halfReadAt: 0,
    count: 0,
    /** The instruction that last made a pin of port 1 an output. */
    directedAt: 0,
  };

  /** After a program has read a register. */
  read(address: number, modifies: boolean): void {
    const name = WRITE_ONLY[address];
    if (modifies) {
      if (name === undefined || !this.wants('write-only-register')) return;
      this.warn(
        'write-only-register',
        `${name} is write-only and reads as FFh, so this instruction overwrites its other bits too. Use MOV, ST or POP.`,
      );
    } else if (address === T0L || address === T0H || address === T1L || address === T1H) {
      this.readHalf(address);
    } else if (name !== undefined && !LIVE[address] && this.wants('write-only-read')) {
      // What these two take may be thrown away.
      const mnemonic = this.mnemonicAt(this.parts.program.state.instruction);
      if (mnemonic === 'PUSH' || mnemonic === 'XCH') return;
      this.warn('write-only-read', `${name} is write-only, and reads as FFh whatever it holds. Keep a copy in RAM.`);
    }
  }

  /** Before a write to any register: PUSH and POP do not save a write-only one. */
  writing(address: number): void {
    const { program, calls, cells } = this.parts;
    const name = WRITE_ONLY[address];
    if (name === undefined || LIVE[address] || this.mnemonicAt(program.state.instruction) !== 'POP') return;
    const pusher = calls.use.pusherOf(cells[SP] + 1);
    if (pusher === undefined || this.addressAt(pusher) !== address) return;
    this.warn(
      'write-only-read',
      `${name} is write-only, so PUSH read FFh and this POP restores nothing. Keep a copy in RAM.`,
    );
  }

  settingDirections(value: number): void {
    const { cells, program } = this.parts;
    if (value & ~cells[P1DDR] & SERIAL_PINS) this.notes.directedAt = program.inRom ? 0 : program.state.instruction;
  }

  /** While docked, a game is meant to drive two of the pins low (4.1.1). */
  settingFunctions(value: number): void {
    const { cells, devices, program } = this.parts;
    const early = value & ~cells[P1FCR] & cells[P1DDR] & ~cells[P1] & SERIAL_PINS;
    if (early === 0 || this.notes.directedAt === 0 || program.inRom || devices.port7.state.pins & DOCKED) return;
    this.warn(
      'port-order',
      'This makes a serial pin an output before P1FCR gives it to the channel, so the other unit sees a stray 0. Set P1FCR first.',
      this.notes.directedAt,
    );
  }

  private readHalf(address: number): void {
    const { notes } = this;
    const { cells, clock, devices } = this.parts;
    const isTimer0 = address === T0L || address === T0H;
    if (!(cells[isTimer0 ? T0CNT : T1CNT] & LONG)) return;
    const [low, high] = isTimer0 ? [T0L, T0H] : [T1L, T1H];
    const { state } = isTimer0 ? devices.timer0 : devices.timer1;
    const count = (state.high.count << 8) | state.low.count;
    const isSecond = notes.half === low + high - address && clock.cycles - notes.halfReadAt <= READING_CYCLES;
    const first = notes.count;
    notes.half = isSecond ? 0 : address;
    notes.halfReadAt = clock.cycles;
    notes.count = count;
    if (!isSecond || first >> 8 === count >> 8 || this.readsAgain([low, high])) return;
    const got = address === high ? (count & 0xff00) | (first & 0xff) : (first & 0xff00) | (count & 0xff);
    // Where the low half went all the way round, the two happen to make a count that the timer passed through.
    if (got >= first && got <= count) return;
    this.warn(
      'torn-read',
      `The timer went from ${hex(first, 4)}h to ${hex(count, 4)}h between the reads of its halves, which give ${hex(got, 4)}h. ` +
        'Read low, high and low again; if low has wrapped, read high again too.',
    );
  }

  private readsAgain(halves: readonly number[]): boolean {
    const { program } = this.parts;
    const { origin, instruction } = program.state;
    const read = (offset: number): number => program.peek(origin + (offset & 0xffff));
    let offset: number | undefined = instruction - origin;
    for (let left = MENDING_REACH; left > 0; left--) {
      offset = INSTRUCTION_SET.disassemble(read, offset, NO_NAMES).successors.at(0);
      if (offset === undefined) return false;
      if (halves.includes(this.addressAt(origin + offset) ?? 0)) return true;
    }
    return false;
  }

  private mnemonicAt(location: Location): string {
    return FORM_OF_OPCODE[this.parts.program.peek(location)].mnemonic;
  }

  /** The data address that an instruction names. */
  private addressAt(location: Location): number | undefined {
    const { program } = this.parts;
    return dataAddress(program.peek(location), program.peek(location + 1));
  }
}
