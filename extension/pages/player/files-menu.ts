// Downloads of the game and its saves, and the way to bring saves from another browser.
import { html, pushButton } from '../dom';

export interface Offer {
  readonly label: string;
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Files {
  offers(): Offer[];
  /** Absent for a machine that keeps none. */
  readonly loadSaves?: (bytes: Uint8Array) => void;
}

/** Larger than any card. */
const MAX_CARD_BYTES = 1024 * 1024;

/** The button, and the dialog that it opens. */
export function filesMenu(files: Files): HTMLElement[] {
  const list = html('ul');
  const dialog = html('dialog', { 'aria-label': 'Files' }, list);
  const tools = dialog.appendChild(html('div', { class: 'tools' }));
  const { loadSaves } = files;
  if (loadSaves) {
    const chooser = html('input', { type: 'file', hidden: '' });
    const load = async (file: File): Promise<void> => {
      const bytes = new Uint8Array(await file.slice(0, MAX_CARD_BYTES).arrayBuffer());
      chooser.value = '';
      dialog.close();
      loadSaves(bytes);
    };
    chooser.addEventListener('change', () => chooser.files?.[0] && void load(chooser.files[0]));
    tools.append(
      chooser,
      pushButton('Load saves', 'Play with saves that you have downloaded', () => chooser.click()),
    );
  }
  tools.append(pushButton('Close', 'Back to the game', () => dialog.close()));
  // Its keys, Escape above all, are not the device's.
  dialog.addEventListener('keydown', (event) => event.stopPropagation());

  const open = (): void => {
    for (const { href } of list.querySelectorAll('a')) URL.revokeObjectURL(href);
    list.replaceChildren(...files.offers().map(download));
    dialog.showModal();
  };
  return [pushButton('Files', 'Download the game, or its saves', open), dialog];
}

function download({ label, name, bytes }: Offer): HTMLElement {
  const href = URL.createObjectURL(new Blob([bytes.slice()], { type: 'application/octet-stream' }));
  return html('li', {}, `${label}: `, html('a', { href, download: name }, name));
}
