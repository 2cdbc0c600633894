// A page's game from power-on: it keeps to real time, feeds the device, and saves.
import type { MachineDefinition } from '../../core/chips/definition';
import { localTime } from '../../core/machine/calendar';
import type { MachineDescription } from '../../core/machine/description';
import type { MachineEvent } from '../../core/machine/probe';
import { Rig } from '../../core/machine/rig';
import { SaveDebouncer } from '../../core/machine/save-debouncer';
import type { Unit } from '../../core/machine/unit';
import { Feed, type Audience } from '../media/feed';
import { Pacer } from '../media/pacer';
import type { Game } from './game';
import type { SaveStore } from './save-store';
import { startGame } from './start';

export interface Player extends Audience {
  notice(text: string): void;
}

/** On a slow phone the game slows down, and the buttons still answer. */
const TURN_MILLISECONDS = 12;

export class Session {
  readonly description: MachineDescription;
  private readonly unit: Unit;
  private readonly rig: Rig;
  private readonly feed: Feed;
  private readonly pacer: Pacer;
  private readonly debouncer = new SaveDebouncer();
  private hasFailed = false;

  constructor(
    game: Game,
    definition: MachineDefinition,
    private readonly saveStore: SaveStore,
    private readonly player: Player,
  ) {
    this.unit = this.start((card) => startGame(game, definition, localTime(new Date()), card));
    this.description = this.unit.machine.description;
    this.rig = new Rig([this.unit.machine]);
    this.pacer = new Pacer(this.rig, 1);
    this.feed = new Feed(this.rig, player);
    this.feed.isSubscribed = true;
    this.resume();
  }

  /** What the storage holds now, on a machine that has any. */
  get card(): Uint8Array | undefined {
    return this.unit.storage?.image();
  }

  /** Goes on from where it stands, however long it has had no turn. */
  resume(): void {
    this.feed.setPace(1);
    this.pacer.restart();
  }

  listen(on: boolean): void {
    this.feed.isListening = on;
    this.resume();
  }

  press(name: string, down: boolean): void {
    this.rig.schedule(0, { kind: 'button', name, down });
  }

  /** Catches up with real time. */
  turn(): void {
    const { rig, feed } = this;
    const { due } = this.pacer;
    const deadline = performance.now() + TURN_MILLISECONDS;
    while (!this.hasFailed && rig.moment < due && performance.now() < deadline) {
      rig.run(Math.min(due, feed.nextLook));
      for (const event of this.unit.machine.probe.events.splice(0)) this.take(event);
      feed.look();
    }
    feed.tick();
    if (this.debouncer.hasSettled(this.hasFailed ? Infinity : rig.seconds)) this.save();
  }

  /** For when there may be no further turn. */
  saveNow(): void {
    if (this.debouncer.hasSettled(Infinity)) this.save();
  }

  private start(load: (card?: Uint8Array) => Unit): Unit {
    const { saveStore } = this;
    let unit: Unit;
    let loss: string | undefined;
    try {
      unit = load(saveStore.card);
      if (unit.storage?.launchLoss !== undefined) loss = 'This version of the game may not find your saves.';
    } catch (error) {
      if (!saveStore.card) throw error;
      unit = load();
      loss = 'The saves in this browser do not fit this game, so it starts without them.';
    }
    if (loss !== undefined && unit.storage) {
      saveStore.setAside(loss);
      saveStore.keep(unit.storage.image());
    }
    return unit;
  }

  private save(): void {
    try {
      const { card } = this;
      if (card) this.saveStore.keep(card);
    } catch (error) {
      this.player.notice(`Not saved: ${(error as Error).message}.`);
    }
  }

  private take(event: MachineEvent): void {
    if (event.kind === 'storage') this.debouncer.written(this.rig.seconds);
    else if (event.kind === 'caution') this.unit.machine.probe.mute(event.rule, event.at);
    else if (event.kind === 'fault') {
      this.hasFailed = true;
      this.player.notice(`The game has stopped: ${event.message}.`);
    }
  }
}
