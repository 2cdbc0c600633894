// A page's game from power-on: the engine with no debugger, saving to the browser.
import type { MachineDefinition } from '../../core/chips/definition';
import { Runner } from '../../core/debug/execution/runner';
import { localTime } from '../../core/machine/calendar';
import type { MachineDescription } from '../../core/machine/description';
import { Rig } from '../../core/machine/rig';
import type { Unit } from '../../core/machine/unit';
import { afterTimeout, type Timers } from '../host/system';
import { Engine } from '../runtime/engine';
import type { Audience } from '../runtime/output';
import type { Game } from './game';
import type { Saves } from './saves';
import { startGame } from './start';

export interface Player extends Audience {
  notice(text: string): void;
}

const TIMERS: Timers = { after: afterTimeout, soon: (action) => afterTimeout(0, action) };

/** It stands still until `resume`. */
export class RunningGame extends Engine {
  readonly description: MachineDescription;
  private readonly unit: Unit;

  constructor(
    game: Game,
    definition: MachineDefinition,
    private readonly saves: Saves,
    private readonly player: Player,
  ) {
    const unit = startGame(game, definition, localTime(new Date()), saves.card);
    super(new Runner(new Rig([unit.machine])), 1, TIMERS, {
      audience: player,
      stopped: ({ text }) => player.notice(`The game has stopped: ${text}.`),
    });
    this.unit = unit;
    this.description = unit.machine.description;
    this.output.isWatched = true;
  }

  /** Goes on from where it stands, unless a fault has stopped it. */
  resume(): void {
    if (this.runner.stop.reason !== 'exception') this.move(this.runner.run(), 'run');
  }

  /** Also saves, since the page may never run again. */
  pause(): void {
    this.scheduler.halt();
    this.autosave.flush();
  }

  listen(on: boolean): void {
    this.output.isHeard = on;
    this.scheduler.retune();
  }

  press(name: string, down: boolean): void {
    if (down) this.buttons.hold(0, name);
    else this.buttons.release(0, name);
  }

  save(): void {
    try {
      const card = this.unit.storage?.image();
      if (card) this.saves.keep(card);
    } catch (error) {
      this.player.notice(`Not saved: ${(error as Error).message}.`);
    }
  }
}
