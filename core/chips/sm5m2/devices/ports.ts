// The ports and mode registers that BL selects (datasheet, table 1), and the pins behind them.
import type { Clock } from '../../../machine/clock';
import { hex } from '../../../machine/format';
import { KeyMatrix, type MatrixPins } from '../../../machine/key-matrix';
import type { Probe } from '../../../machine/probe';
import { MISSING_PORT, RESERVED_BIT, UNDEFINED_NOTE } from '../cautions';
import { PORT } from '../registers';
import type { Divider } from './divider';
import type { Interrupts } from './interrupts';
import type { Sound } from './sound';

const { P0, P1, P2, P3, INTA, RC, RD, RE, RF } = PORT;

const VOICE_FLAG = 8;
// RD.
const MELODY_ON = 1;
const MELODY_ENDED = 2;
const DIVIDER_OFF = 4;
// RF.
const LCD_BIAS = 2;
const LCD_ON = 3;
const HALF_SPEED = 4;

const REACH = {
  IN: [P1, P2, P3, INTA],
  OUT: [P0, P1, P2, P3, RC, RD, RE, RF],
  ANP: [P0, P1, P2, P3],
  ORP: [P0, P1, P2, P3],
  TPB: [P1, P2, P3, RD, RE, RF],
};

const pinsOf = (port: number): string[] => Array.from({ length: port === P2 ? 3 : 4 }, (_, bit) => `p${port}.${bit}`);
export const MATRIX_PINS: MatrixPins = { outputs: [P0, P1, P2].flatMap(pinsOf), inputs: [P1, P2].flatMap(pinsOf) };

export function portName(port: number): string | undefined {
  return Object.entries(PORT).find(([, number]) => number === port)?.[0];
}

export class Ports {
  readonly state = {
    /** P0 to P2. */
    latches: new Uint8Array(3),
    /** The pins held high from outside: P1 in bits 0-3, P2 in bits 4-6, and INTA in bit 7. */
    pressed: 0,
    /** RD2. */
    isDividerOff: false,
    rf: 0,
  };
  readonly matrix = new KeyMatrix(MATRIX_PINS);

  constructor(
    private readonly clock: Clock,
    private readonly probe: Probe,
    private readonly interrupts: Interrupts,
    private readonly divider: Divider,
    private readonly sound: Sound,
    private readonly oscillatorPeriod: number,
  ) {}

  get isLcdOn(): boolean {
    return (this.state.rf & LCD_ON) === LCD_ON && this.divider.state.isRunning;
  }

  get hasLcdBias(): boolean {
    return (this.state.rf & LCD_BIAS) !== 0;
  }

  /** `pressed`, and the pins that a key joins to a high output. */
  private get heldHigh(): number {
    const { latches, pressed } = this.state;
    return pressed | this.matrix.reachedFrom(latches[P0] | (latches[P1] << 4) | (latches[P2] << 8));
  }

  // Instructions

  input(port: number): number {
    if (!this.reaches('IN', port)) return 0;
    if (port === P3) this.sound.update();
    return this.peek(port);
  }

  test(port: number, bit: number): boolean {
    if (!this.reaches('TPB', port)) return false;
    if (port === P3 || port === RD) this.sound.update();
    const isSet = (this.peek(port) & (1 << bit)) !== 0;
    if (port === RD && 1 << bit === MELODY_ENDED) this.sound.melody.state.hasEnded = false;
    return isSet;
  }

  output(port: number, a: number, x: number): void {
    if (!this.reaches('OUT', port)) return;
    if (port === RE && a & 2) this.probe.caution(RESERVED_BIT, 'bit 1 of RE must be written as 0');
    if (port === RF && a & 8) this.probe.caution(RESERVED_BIT, 'bit 3 of RF must be written as 0');
    const wasPlaying = this.sound.melody.state.isPlaying;
    this.write(port, port === RC ? (x << 4) | a : a);
    if (!wasPlaying) this.checkMelody();
  }

  /** Works on the latch, so a held button does not stick. */
  modify(port: number, operation: 'ANP' | 'ORP', a: number): void {
    if (!this.reaches(operation, port)) return;
    const latch = port === P3 ? this.input(P3) : this.state.latches[port];
    this.write(port, operation === 'ANP' ? latch & a : latch | a);
  }

  presetMelody(pointer: number): void {
    this.sound.update();
    this.sound.melody.preset(pointer);
    this.checkMelody();
  }

  // Access with no checks

  peek(port: number): number {
    const { latches, pressed, isDividerOff, rf } = this.state;
    const { melody, voice } = this.sound;
    switch (port) {
      case P0:
        return latches[P0];
      // A pin is driven high strongly and low weakly, so it is an input while its latch is 0.
      case P1:
        return latches[P1] | (this.heldHigh & 15);
      case P2:
        return latches[P2] | ((this.heldHigh >> 4) & 7);
      case P3:
        return voice.state.isSpeaking ? VOICE_FLAG : 0;
      case INTA:
        return pressed >> 7;
      case RC:
        return voice.state.phrase;
      case RD:
        return (
          (voice.state.rate << 3) |
          (isDividerOff ? DIVIDER_OFF : 0) |
          (melody.state.hasEnded ? MELODY_ENDED : 0) |
          (melody.state.isPlaying ? MELODY_ON : 0)
        );
      case RE:
        return this.interrupts.state.enables;
      default:
        return rf;
    }
  }

  write(port: number, value: number): void {
    const { state, sound, clock } = this;
    switch (port) {
      case P0:
      case P1:
      case P2:
        state.latches[port] = port === P2 ? value & 7 : value;
        // With the mask option, four high pins reset the chip.
        if (this.peek(P1) === 15) clock.endBurst();
        break;
      case P3:
        sound.update();
        sound.voice.setSpeaking((value & VOICE_FLAG) !== 0, clock.time);
        break;
      case RC:
        sound.voice.state.phrase = value;
        break;
      case RD:
        sound.update();
        state.isDividerOff = (value & DIVIDER_OFF) !== 0;
        this.divider.setRunning(!state.isDividerOff);
        sound.voice.state.rate = value >> 3;
        sound.melody.setPlaying((value & MELODY_ON) !== 0);
        break;
      case RE:
        this.interrupts.setEnables(value);
        break;
      case RF:
        state.rf = value & (HALF_SPEED | LCD_ON);
        this.divider.update();
        clock.setRate(this.oscillatorPeriod * (value & HALF_SPEED ? 4 : 2));
    }
  }

  /** The debugger's write to RD, which can set RD1 as no instruction can. */
  pokeRd(value: number): void {
    this.write(RD, value);
    this.sound.melody.state.hasEnded = (value & MELODY_ENDED) !== 0;
  }

  reset(): void {
    for (const port of REACH.OUT) this.write(port, 0);
  }

  private reaches(instruction: keyof typeof REACH, port: number): boolean {
    const reach: readonly number[] = REACH[instruction];
    if (reach.includes(port)) return true;
    const selected = `BL = ${hex(port, 1)}H selects ${portName(port) ?? 'nothing'}`;
    this.probe.caution(MISSING_PORT, `${selected}, and ${instruction} reaches only ${reach.map(portName).join(', ')}`);
    return false;
  }

  private checkMelody(): void {
    const { melody } = this.sound;
    const step = melody.state.isPlaying ? melody.findUndefinedNote() : undefined;
    if (step !== undefined) this.probe.caution(UNDEFINED_NOTE, `step ${hex(step)}H of the melody ROM is no note`);
  }
}
