// Between the BIOS and a client that speaks as Flycast does. That leaves out part of the protocol, takes any reply for
// the answer to its last question, and gives up on the card after 100 ms. So the bridge fills in, and answers for
// storage itself whenever the BIOS cannot.
import { locate } from '../../../machine/location';
import type { Answer, Bridge, Port, Timeline } from '../../../machine/port';
import { PAGE_SIZE } from '../devices/flash';
import type { VmsMachine } from '../machine';
import { FLASH } from '../spaces';
import { BusMaster } from './bus-master';
import * as maple from './frames';
import { refusalOf, standIn } from './stand-in';

const WRITE_WORDS = 2 + PAGE_SIZE / 4;

export const MAPLE_PORT: Port = {
  name: 'maple',
  title: 'Maple bus',
  problemWith: maple.problemWith,
  describe: maple.describe,
  bridge: (machine, timeline) => new MapleBridge(machine as VmsMachine, timeline),
};

const own = (reply: Uint8Array): Answer => ({ reply, author: 'the bridge' });
const fromBios = (reply: Uint8Array | undefined): Answer | undefined => reply && { reply, author: 'the BIOS' };

class MapleBridge implements Bridge {
  private readonly bus: BusMaster;
  /** By function: the newest picture, and a call for silence, that the BIOS has yet to take. */
  private readonly held = new Map<number, Uint8Array>();
  /** The phase that the client's block has come to. */
  private phase = 0;
  private writeRefusal: Uint8Array | undefined = undefined;
  private lastAnswer: Answer | undefined = undefined;

  constructor(
    private readonly machine: VmsMachine,
    private readonly timeline: Timeline,
  ) {
    this.bus = new BusMaster(machine, timeline);
  }

  get isHolding(): boolean {
    return this.held.size > 0;
  }

  plug(isIn: boolean): void {
    this.held.clear();
    this.timeline.input({ kind: 'switch', name: 'docked', on: isIn });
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
    for (const [kind, frame] of this.held) if (this.bus.offer(frame)) this.held.delete(kind);
  }

  private answer(request: Uint8Array): Answer {
    const { command, function: kind } = maple.fieldsOf(request);
    if (kind === maple.STORAGE && command === maple.WRITE) return this.write(request);
    if (kind === maple.STORAGE && command === maple.END_WRITE) return own(this.endWrite(request));
    // The opening question decides whether Flycast uses the card at all, so it does not wait for the unit to dock.
    const isTooEarly = command === maple.DEVICE_INFO && !this.machine.maple.isEnabled;
    return fromBios(isTooEarly ? undefined : this.bus.ask(request)) ?? own(standIn(request, this.machine.flash));
  }

  private write(request: Uint8Array): Answer {
    const { bus } = this;
    const { target, sender, phase, block, data } = maple.fieldsOf(request);
    this.writeRefusal = refusalOf(request, [0, this.phase], WRITE_WORDS);
    if (this.writeRefusal) return own(this.writeRefusal);
    this.phase = (phase + 1) % maple.PHASES;

    const end = maple.frameOf(maple.END_WRITE, target, sender, [0, 0, 0, maple.STORAGE, 0, maple.PHASES, 0, block]);
    if (phase === 0 && bus.phase !== 0) bus.ask(end);
    // The BIOS would refuse the rest of a block that began without it.
    let reply = bus.phase === phase ? bus.ask(request) : undefined;
    if (bus.phase === maple.PHASES && reply) reply = bus.ask(end);

    // Whatever the BIOS has done so far, the page is there before the client is told so, and stays.
    const location = locate(FLASH, (block * maple.PHASES + phase) * PAGE_SIZE);
    this.timeline.input({ kind: 'memory', location, values: [...data], isLasting: true });
    const acknowledgement = maple.replyTo(request, maple.ACKNOWLEDGE);
    return (reply?.[0] === maple.ACKNOWLEDGE ? fromBios(reply) : undefined) ?? own(acknowledgement);
  }

  /** The BIOS has had its own already. */
  private endWrite(request: Uint8Array): Uint8Array {
    const isWhole = this.phase === 0;
    const refusal = this.writeRefusal ?? refusalOf(request, isWhole ? [maple.PHASES] : [], 2);
    [this.phase, this.writeRefusal] = [0, undefined];
    return refusal ?? maple.replyTo(request, maple.ACKNOWLEDGE);
  }
}
