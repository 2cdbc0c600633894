// The Files dialog: downloads of the game and its saves, earlier saves to restore, and saves from another browser.
import { html, pushButton } from '../dom';

export interface Download {
  readonly label: string;
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Whether it is a card that `loadSaves` would take. */
  readonly canRestore?: boolean;
}

export interface Files {
  downloads(): Download[];
  /** Absent for a machine that keeps no saves. */
  readonly loadSaves?: (bytes: Uint8Array) => void;
}

/** Larger than any card. */
const MAX_CARD_BYTES = 1024 * 1024;

export class FilesMenu {
  private readonly list = html('ul');
  readonly dialog = html('dialog', { 'aria-label': 'Files' }, this.list);

  constructor(private readonly files: Files) {
    const tools = this.dialog.appendChild(html('div', { class: 'tools' }));
    if (files.loadSaves) tools.append(...this.makeChooser());
    tools.append(pushButton('Close', 'Back to the game', () => this.dialog.close()));
  }

  refresh(): void {
    for (const { href } of this.list.querySelectorAll('a')) URL.revokeObjectURL(href);
    this.list.replaceChildren(...this.files.downloads().map((download) => this.row(download)));
  }

  private makeChooser(): HTMLElement[] {
    const chooser = html('input', { type: 'file', hidden: '' });
    const read = async (file: File): Promise<void> => {
      const bytes = new Uint8Array(await file.slice(0, MAX_CARD_BYTES).arrayBuffer());
      chooser.value = '';
      this.load(bytes);
    };
    chooser.addEventListener('change', () => chooser.files?.[0] && void read(chooser.files[0]));
    return [chooser, pushButton('Load saves', 'Play with saves that you have downloaded', () => chooser.click())];
  }

  private row({ label, name, bytes, canRestore }: Download): HTMLElement {
    const href = URL.createObjectURL(new Blob([bytes.slice()], { type: 'application/octet-stream' }));
    const restore = canRestore ? [pushButton('Restore', 'Play with these saves', () => this.load(bytes))] : [];
    return html('li', {}, html('span', {}, label), html('a', { href, download: name }, name), ...restore);
  }

  private load(card: Uint8Array): void {
    this.dialog.close();
    this.files.loadSaves?.(card);
  }
}
