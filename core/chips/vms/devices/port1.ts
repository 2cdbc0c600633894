// Port 1 (manual 4.1.1): both serial channels and the buzzer, and the connector to a second unit.
// An output pin carries its latch, ORed with its device if P1FCR says so. A pin that nobody drives is high.
import { P1, P1DDR, P1FCR, SCON0, SCON1, VSEL } from '../sfr';
import { NEVER } from './counter';
import { SerialChannel } from './serial';
import type { Timer1 } from './timer1';

// A channel has three pins: P10 to P12, or P13 to P15.
const SO = 1;
const SI = 2;
const SCK = 4;
const CHANNEL1_SHIFT = 3;
const CONNECTOR = 0x3f;
const BUZZER = 0x80;

const SIOSEL = 0x02;

export class Port1 {
  readonly channel0: SerialChannel;
  readonly channel1: SerialChannel;
  readonly state;
  /** The port at the other end, while the link is plugged in. */
  peer: Port1 | undefined = undefined;

  constructor(
    private readonly cells: Uint8Array,
    private readonly timer1: Timer1,
  ) {
    this.channel0 = new SerialChannel(cells, SCON0);
    this.channel1 = new SerialChannel(cells, SCON1);
    this.state = { channel0: this.channel0.state, channel1: this.channel1.state };
  }

  get pins(): number {
    const outputs = this.outputs();
    const buzzer = this.buzzer || !(outputs & BUZZER) ? BUZZER : 0;
    return this.connectorPins() | ((this.cells[P1] | ~outputs) & 0x40) | buzzer;
  }

  /** Whether P17 is driven high. */
  get buzzer(): boolean {
    const { cells } = this;
    return (cells[P1DDR] & cells[P1] & BUZZER) !== 0 || (this.carriesPulses && this.timer1.pulse);
  }

  /** Whether timer 1 reaches the buzzer. A latch of 1 mutes it. */
  get carriesPulses(): boolean {
    const { cells } = this;
    return (cells[P1DDR] & cells[P1FCR] & ~cells[P1] & BUZZER) !== 0;
  }

  /** Lets the channels at both ends see the pins as they are now. */
  settle(): void {
    this.sense();
    this.peer?.sense();
  }

  advance(cycles: number): void {
    for (let left = cycles, step = this.cyclesUntilEdge(); left > 0 && step !== NEVER; step = this.cyclesUntilEdge()) {
      step = Math.min(step, left) | 0;
      left -= step;
      if (this.clocks(this.channel0, SCK)) this.channel0.generate(step);
      if (this.clocks(this.channel1, SCK << CHANNEL1_SHIFT)) this.channel1.generate(step);
      this.settle();
    }
  }

  cyclesUntilEdge(): number {
    const { channel0, channel1 } = this;
    return Math.min(
      this.clocks(channel0, SCK) ? channel0.state.countdown : NEVER,
      this.clocks(channel1, SCK << CHANNEL1_SHIFT) ? channel1.state.countdown : NEVER,
    );
  }

  /** Whether a channel's generator is running and reaches its pin. */
  private clocks(channel: SerialChannel, pin: number): boolean {
    return channel.isGenerating && (this.outputs() & this.cells[P1FCR] & ~this.cells[P1] & pin) !== 0;
  }

  private sense(): void {
    const pins = this.connectorPins();
    const upper = pins >> CHANNEL1_SHIFT;
    this.channel0.sense((pins & SCK) !== 0, (pins & SI) !== 0);
    this.channel1.sense((upper & SCK) !== 0, (upper & SI) !== 0);
  }

  private connectorPins(): number {
    const outputs = this.outputs();
    const incoming = this.peer === undefined ? CONNECTOR : crossed(this.peer.driven());
    return ((this.driven() & outputs) | (incoming & ~outputs)) & CONNECTOR;
  }

  private driven(): number {
    const { cells } = this;
    const devices = signalsOf(this.channel0) | (signalsOf(this.channel1) << CHANNEL1_SHIFT);
    return cells[P1] | (cells[P1FCR] & devices) | ~this.outputs();
  }

  /** SIOSEL hands the connector to the Maple interface. */
  private outputs(): number {
    const { cells } = this;
    return cells[VSEL] & SIOSEL ? cells[P1DDR] & ~CONNECTOR : cells[P1DDR];
  }
}

/** SI doubles as the two-way data pin SB, so it can send too. */
function signalsOf(channel: SerialChannel): number {
  return (channel.dataOut ? SO | SI : 0) | (channel.clockOut ? SCK : 0);
}

/** Units meet face to face: each channel's SO, SI and SCK reach the SI, SO and SCK of the other channel (Fig. 4-35). */
function crossed(pins: number): number {
  const swapData = (three: number): number => (three & SCK) | ((three & SO) << 1) | ((three & SI) >> 1);
  return swapData(pins >> CHANNEL1_SHIFT) | (swapData(pins) << CHANNEL1_SHIFT);
}
