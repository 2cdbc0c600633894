// A page's saves: which card the game starts with, what a visitor may load or restore, and what they are told.
import type { MachineDefinition } from '../../core/chips/definition';
import { isSame } from '../../core/machine/bytes';
import type { Game } from './game';
import type { Backup, SaveStore } from './save-store';
import { installOn, type Installation } from './start';

const UNUSABLE = 'This version of the game cannot use your saves. You can download them under Files.';

export class Saves {
  /** Whether this tab has saved, loaded or restored anything. */
  private hasSaved = false;
  private isRefused = false;

  /** Leaves `card` as one that the game can start with. Each call of `tell` replaces the message before it. */
  constructor(
    private readonly game: Game,
    private readonly definition: MachineDefinition,
    private readonly store: SaveStore,
    address: string,
    private readonly tell: (text: string) => void,
  ) {
    if (store.isDamaged) tell('The saves in this browser are damaged, so the game starts without them.');
    if (definition.cards && store.claimAddress(address, 'From before the game changed its name or description')) {
      const canRestore = store.backups.slice(-1).some(({ card }) => this.canRestore(card));
      tell(canRestore ? 'The game has a new name or description. You can restore your saves under Files.' : UNUSABLE);
    }
    if (store.card) this.checkBuild(store.card);
  }

  get card(): Uint8Array | undefined {
    return this.store.card;
  }

  /** Oldest first. */
  get backups(): Backup[] {
    return this.store.backups;
  }

  /** Called when the game has saved. */
  keep(card: Uint8Array): void {
    this.hasSaved = true;
    this.write(card);
  }

  /** Takes over what another tab has saved, unless this one has saved too. Returns whether the game must start again. */
  followOtherTabs(): boolean {
    // The other tab may have another build, whose saves must not be converted behind its back.
    const isFollowing = !this.hasSaved && this.store.refresh((card) => this.install(card, 'same')?.isSure === true);
    if (isFollowing) this.tell('The game was saved in another tab, and has started again with those saves.');
    return isFollowing;
  }

  canRestore(card: Uint8Array): boolean {
    return this.install(card, 'any')?.hasSaves === true;
  }

  /** Loads a backup, or a card that the visitor has chosen. Returns whether it did; if not, nothing has changed. */
  load(card: Uint8Array): boolean {
    // A backup was this page's, though its header may have changed since.
    const isBackup = this.backups.some((backup) => isSame(backup.card, card));
    const isCard = this.definition.cards?.isCard(card) === true;
    const loaded = isCard ? this.install(card, isBackup ? 'any' : 'same') : undefined;
    if (!loaded?.hasSaves) {
      const problem = !isCard
        ? 'That file is not a memory card.'
        : loaded
          ? 'That card has no saves that this version of the game can use.'
          : 'That card holds another game, or is damaged.';
      this.tell(`${problem} Your saves are unchanged.`);
      return false;
    }
    if (this.card && this.canRestore(this.card)) this.store.backUp('Replaced by saves that you loaded or restored');
    this.tell(loaded.isSure ? 'The saves are loaded.' : 'The saves are loaded, but this version may not find them.');
    this.keep(loaded.card);
    return true;
  }

  /** Backs up a stored card whose saves this build will, or may, not find. */
  private checkBuild(stored: Uint8Array): void {
    const installed = this.install(stored, 'same');
    if (installed?.isSure) return;
    this.store.backUp('From another version of the game');
    this.tell(
      installed?.hasSaves
        ? 'This version of the game may not find your saves. There is a copy of them under Files.'
        : UNUSABLE,
    );
    this.write((installed ?? installOn(undefined, this.game, this.definition, 'same')).card);
  }

  private write(card: Uint8Array): void {
    const outcome = this.store.keep(card);
    if (outcome === 'replaced')
      this.tell('This save has replaced one from another tab. You can restore that under Files.');
    if (outcome === 'refused' && !this.isRefused)
      this.tell('This browser is not keeping your saves. To keep them, download them under Files.');
    this.isRefused = outcome === 'refused';
  }

  /** Undefined if the card is damaged, full or another game's. */
  private install(card: Uint8Array, header: 'same' | 'any'): Installation | undefined {
    try {
      return installOn(card, this.game, this.definition, header);
    } catch {
      return undefined;
    }
  }
}
