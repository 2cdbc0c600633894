// A game must hand over to the BIOS when MODE is pressed or the unit is docked (chapter 10).
import { DESCRIPTION } from '../description';
import { NONE } from '../devices/interrupts';
import { DISPLAY_ON } from '../devices/lcd';
import { VCCR } from '../sfr';
import { Check, type Inspected } from './check';

export const GAME_END = 0x1f0;

const PATIENCE_SECONDS = 2;

export class Leaving extends Check {
  readonly notes = {
    hasReadButtons: false,
    /** MODE has been held long enough that the game cannot have missed it. */
    isModeSeen: false,
    releaseDeadline: 0,
    dockDeadline: 0,
  };

  /** `modeDeadline` is when MODE will have been held for too long, or 0. */
  constructor(
    parts: Inspected,
    private readonly state: { modeDeadline: number },
  ) {
    super(parts);
  }

  get dueAt(): number {
    const { releaseDeadline, dockDeadline } = this.notes;
    return Math.min(this.state.modeDeadline || Infinity, releaseDeadline || Infinity, dockDeadline || Infinity);
  }

  reset(): void {
    this.state.modeDeadline = this.notes.releaseDeadline = this.notes.dockDeadline = 0;
    this.notes.isModeSeen = false;
  }

  modeButton(down: boolean): void {
    const { state, notes } = this;
    if (down && state.modeDeadline === 0) notes.hasReadButtons = false;
    if (!down && notes.isModeSeen) notes.releaseDeadline = this.timeIn(PATIENCE_SECONDS);
    if (!down) notes.isModeSeen = false;
    state.modeDeadline = down && this.isInGame() ? state.modeDeadline || this.timeIn(PATIENCE_SECONDS) : 0;
  }

  docking(on: boolean): void {
    this.notes.dockDeadline = on && this.isInGame() ? this.notes.dockDeadline || this.timeIn(PATIENCE_SECONDS) : 0;
  }

  /** A game that watches the buttons may be waiting for MODE to come up again, so it is judged after that. */
  passTime(): void {
    const { state, notes } = this;
    if (this.hasCome(state.modeDeadline)) {
      state.modeDeadline = 0;
      notes.isModeSeen = notes.hasReadButtons && this.isAwake();
      if (!notes.hasReadButtons)
        this.ignoringMode(`MODE has been held for ${PATIENCE_SECONDS} s, and P3 has not been read`);
    }
    if (this.hasCome(notes.releaseDeadline)) {
      notes.releaseDeadline = 0;
      this.ignoringMode(`MODE was held and let go ${PATIENCE_SECONDS} s ago, and the game goes on`);
    }
    if (!this.hasCome(notes.dockDeadline)) return;
    notes.dockDeadline = 0;
    // The BIOS takes over from a sleeping game by itself.
    if (!this.isInGame()) return;
    this.warn(
      'docking-ignored',
      `The unit has been docked for ${PATIENCE_SECONDS} s, and the console cannot see it while the game goes on. ` +
        'CHANGE to 01F0h when P7 bit 0 is 1.',
      this.gameSite(),
    );
  }

  leavingGame(): void {
    const { current } = this.parts.devices.interrupts;
    this.reset();
    if (current === NONE) return;
    this.warn(
      'exit-from-handler',
      `The game leaves from the handler for ${DESCRIPTION.interrupts[current].title}, which stays in service and ` +
        'blocks the BIOS’s interrupts. Set a flag there, and leave from the main loop.',
      this.gameSite(),
    );
  }

  /** A sleeping game is right to ignore MODE (1.10). */
  private isAwake(): boolean {
    return this.isInGame() && (this.parts.cells[VCCR] & DISPLAY_ON) !== 0;
  }

  private ignoringMode(how: string): void {
    if (this.isAwake()) this.warn('mode-ignored', `${how}. It must CHANGE to 01F0h.`, this.gameSite());
  }
}
