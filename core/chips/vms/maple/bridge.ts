// Stands between the BIOS and a client that speaks as Flycast does. Flycast leaves out part of the protocol, takes any
// reply for the answer to its last request, and gives up on the card after 100 ms. So the bridge adds the missing
// frames, and answers for storage itself whenever the BIOS cannot.
import { isSame } from '../../../machine/bytes';
import { locate, offsetOf } from '../../../machine/location';
import type { Machine } from '../../../machine/machine';
import type { Answer, Bridge, BridgeSnapshot, Port, Timeline } from '../../../machine/port';
import { PAGE_SIZE } from '../devices/flash';
import { Card } from '../formats/card';
import { BLOCK_BYTES } from '../formats/fields';
import { eraseRecord } from '../formats/save-record';
import type { VmsMachine } from '../machine';
import { FLASH } from '../spaces';
import { BusMaster } from './bus-master';
import * as maple from './frames';
import { refusalOf, standIn } from './stand-in';

const WRITE_WORDS = 2 + PAGE_SIZE / 4;

export const MAPLE_PORT: Port = {
  name: 'maple',
  title: 'Maple bus',
  recovery:
    'Flycast now saves to a card file of its own. To get this card back, close the Dreamcast game and start it again.',
  problemWith: maple.problemWith,
  describe: maple.describe,
  bridge(machine, timeline) {
    const bridge = new MapleBridge(timeline, (machine as VmsMachine).flash);
    bridge.attach(machine);
    return bridge;
  },
  standIn({ storage, phase }) {
    const input: Timeline['input'] = (write) =>
      write.kind === 'memory' && storage.set(write.values, offsetOf(write.location));
    const bridge = new MapleBridge({ input, canAdvance: false, advance: () => false }, storage, phase);
    return (message) => bridge.exchange(message)?.reply;
  },
};

const own = (reply: Uint8Array): Answer => ({ reply, author: 'the bridge' });
const fromBios = (reply: Uint8Array | undefined): Answer | undefined => reply && { reply, author: 'the BIOS' };

class MapleBridge implements Bridge {
  /** Undefined in a stand-in, which has no machine. */
  private unit: { readonly machine: VmsMachine; readonly bus: BusMaster } | undefined = undefined;
  /** By function: the newest picture, and a call for silence, that the BIOS has yet to take. */
  private readonly held = new Map<number, Uint8Array>();
  /** The blocks that the client has read or written. Flycast keeps a copy of each, and never reads it again. */
  private readonly cachedBlocks = new Set<number>();
  private hasDrawn = false;
  private writeRefusal: Uint8Array | undefined = undefined;
  private lastAnswer: Answer | undefined = undefined;

  constructor(
    private readonly timeline: Timeline,
    private flash: Uint8Array,
    /** The phase that the client's block has come to. */
    private phase = 0,
  ) {}

  get isHolding(): boolean {
    return this.held.size > 0;
  }

  get isStorageUnused(): boolean {
    return this.hasDrawn && this.cachedBlocks.size === 0;
  }

  attach(machine: Machine): void {
    const vms = machine as VmsMachine;
    this.unit = { machine: vms, bus: new BusMaster(vms, this.timeline) };
    this.flash = vms.flash;
  }

  plug(isIn: boolean): void {
    this.timeline.input({ kind: 'switch', name: 'docked', on: isIn });
  }

  forgetClient(): void {
    this.held.clear();
    this.cachedBlocks.clear();
    this.hasDrawn = false;
  }

  snapshot(): BridgeSnapshot {
    return {
      storage: this.flash.slice(),
      phase: this.phase,
      isPlugged: this.unit?.machine.isSwitchOn('docked') ?? false,
    };
  }

  conflictsWith({ storage }: BridgeSnapshot): boolean {
    const [before, now] = [storage, this.flash].map(withoutBookkeeping);
    const blockOf = (flash: Uint8Array, block: number): Uint8Array =>
      flash.subarray(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES);
    return [...this.cachedBlocks].some((block) => !isSame(blockOf(before, block), blockOf(now, block)));
  }

  exchange(request: Uint8Array): Answer | undefined {
    const { command, target, sender, partition: period, function: kind } = maple.fieldsOf(request);
    const [port, device] = [target & maple.PORT_BITS, target & ~maple.PORT_BITS];
    // Older clients ask the controller which slots are taken.
    if (device === maple.CONTROLLER && command === maple.GET_CONDITION) {
      return own(maple.frameOf(maple.ACKNOWLEDGE, sender, port | maple.SLOT_1));
    }
    if ((device & ~maple.CONTROLLER) !== maple.SLOT_1) return undefined;

    const isPicture = command === maple.WRITE && kind === maple.LCD;
    if (isPicture || (command === maple.SET_CONDITION && kind === maple.CLOCK)) {
      this.hasDrawn ||= isPicture;
      this.held.set(kind, request);
      this.retry();
      // A late tone would be a wrong one, but a late silence is better than none.
      if (!isPicture && period !== 0) this.held.delete(kind);
      return undefined;
    }
    if (command !== maple.SAY_AGAIN || !this.lastAnswer) this.lastAnswer = this.answer(request);
    return this.lastAnswer;
  }

  retry(): void {
    for (const [kind, frame] of this.held) if (this.unit?.bus.offer(frame)) this.held.delete(kind);
  }

  private answer(request: Uint8Array): Answer {
    const { command, block, function: kind } = maple.fieldsOf(request);
    if (kind === maple.STORAGE && (command === maple.READ || command === maple.WRITE)) this.cachedBlocks.add(block);
    if (kind === maple.STORAGE && command === maple.WRITE) return this.write(request);
    if (kind === maple.STORAGE && command === maple.END_WRITE) return own(this.endWrite(request));
    // The opening question decides whether Flycast uses the card at all, so it does not wait for the unit to dock.
    const isTooEarly = command === maple.DEVICE_INFO && !this.unit?.machine.maple.isEnabled;
    return fromBios(isTooEarly ? undefined : this.unit?.bus.ask(request)) ?? own(standIn(request, this.flash));
  }

  private write(request: Uint8Array): Answer {
    const bus = this.unit?.bus;
    const { target, sender, phase, block, data } = maple.fieldsOf(request);
    this.writeRefusal = refusalOf(request, [0, this.phase], WRITE_WORDS);
    if (this.writeRefusal) return own(this.writeRefusal);
    this.phase = (phase + 1) % maple.PHASES;

    const end = maple.frameOf(maple.END_WRITE, target, sender, [0, 0, 0, maple.STORAGE, 0, maple.PHASES, 0, block]);
    if (phase === 0 && bus && bus.phase !== 0) bus.ask(end);
    // The BIOS would refuse the rest of a block that began without it.
    let reply = bus?.phase === phase ? bus.ask(request) : undefined;
    if (bus?.phase === maple.PHASES && reply) reply = bus.ask(end);

    // Whatever the BIOS has done so far, the page is there before the client is told so, and stays.
    const location = locate(FLASH, (block * maple.PHASES + phase) * PAGE_SIZE);
    this.timeline.input({ kind: 'memory', location, values: [...data], isLasting: true });
    const acknowledgement = maple.replyTo(request, maple.ACKNOWLEDGE);
    return (reply?.[0] === maple.ACKNOWLEDGE ? fromBios(reply) : undefined) ?? own(acknowledgement);
  }

  /** The bridge has already sent the BIOS an end of its own. */
  private endWrite(request: Uint8Array): Uint8Array {
    const isWhole = this.phase === 0;
    const refusal = this.writeRefusal ?? refusalOf(request, isWhole ? [maple.PHASES] : [], 2);
    [this.phase, this.writeRefusal] = [0, undefined];
    return refusal ?? maple.replyTo(request, maple.ACKNOWLEDGE);
  }
}

/** A copy without the dates and our record of saved pages. A client that writes back an old copy of those does no harm. */
function withoutBookkeeping(flash: Uint8Array): Uint8Array {
  const card = Card.tryOpen(flash);
  if (!card) return flash;
  eraseRecord(card);
  card.eraseDates();
  return card.flash;
}
