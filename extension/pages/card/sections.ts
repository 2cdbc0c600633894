// A card as a page: its files, its blocks and its backups.
import type { CardView } from '../../../adapter/messages';
import { html, pushButton } from '../dom';
import { iconCanvas } from './icon';
import type { FromCard, Send } from './messages';

type File = CardView['files'][number];
type Action = (label: string, hint: string, message: FromCard) => HTMLElement;

/** Files cycle through this many of the theme's chart colours. */
const COLOURS = 6;
const USES = { free: 'Free', system: 'System', lost: 'In no file', damaged: 'Damaged' };

const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

export function cardSections(view: CardView, send: Send): HTMLElement[] {
  const { isCard, files, freeBlocks, backups, problem } = view;
  const action: Action = (label, hint, message) => {
    // The second click of a double click would repeat the action, or hit a button that has moved under the pointer.
    const button = pushButton(label, hint, ({ detail }) => detail < 2 && send(message));
    button.setAttribute('aria-label', hint);
    return button;
  };
  const tools = [
    html(
      'h1',
      {},
      isCard
        ? `${count(files.length, 'file')}, ${count(freeBlocks, 'block')} free`
        : (files.at(0)?.name ?? 'Not a card'),
    ),
    ...(isCard ? [action('Add…', 'Add files', { verb: 'add' })] : []),
    ...(problem === undefined ? [action('Check', 'Check for damage', { verb: 'check' })] : []),
  ];
  return [
    html('header', {}, ...tools),
    ...(files.length > 0 ? [fileTable(view, action)] : []),
    ...(isCard ? [html('h2', {}, 'Blocks'), ...blockMap(view)] : []),
    ...(backups.length > 0 ? [html('h2', {}, 'Backups'), backupTable(view, action)] : []),
  ];
}

function table(name: string, headings: readonly string[], rows: readonly (readonly (Node | string)[])[]): HTMLElement {
  return html(
    'table',
    { 'aria-label': name },
    html('thead', {}, html('tr', {}, ...headings.map((heading) => html('th', { scope: 'col' }, heading)))),
    html('tbody', {}, ...rows.map((cells) => html('tr', {}, ...cells.map((cell) => html('td', {}, cell))))),
  );
}

function fileTable({ files, isCard }: CardView, action: Action): HTMLElement {
  const actions = ({ name, type }: File): HTMLElement[] => [
    ...(type === 'game' ? [action('Debug', `Debug ${name}`, { verb: 'debug' })] : []),
    action('Export…', `Export ${name}`, { verb: 'extract', name }),
    ...(isCard ? [action('Delete', `Delete ${name}`, { verb: 'remove', name })] : []),
  ];
  const rows = files.map((file, index) => [
    iconCanvas(file.icon),
    html(
      'div',
      {},
      html('strong', {}, html('bdi', {}, file.name)),
      html('div', { class: 'dim' }, html('bdi', {}, file.description ?? '')),
      html('div', { class: 'actions' }, ...actions(file)),
    ),
    file.type,
    html('span', { class: 'use' }, ...(isCard ? [block(index)] : []), String(file.blocks)),
    file.modified?.replace('T', ' ') ?? '',
  ]);
  return table('Files', ['Icon', 'Name', 'Type', 'Blocks', 'Modified'], rows);
}

/** A file's blocks show its number too, since colour alone would not tell them apart. */
function block(use: CardView['blocks'][number]): HTMLElement {
  const isFile = typeof use === 'number';
  return html(
    'span',
    { class: `block ${isFile ? `file colour-${use % COLOURS}` : use}` },
    isFile ? String(use + 1) : '',
  );
}

function blockMap({ blocks, files }: CardView): HTMLElement[] {
  const cells = blocks.map((use, number) => {
    const cell = block(use);
    cell.title = `Block ${number}: ${typeof use === 'number' ? files[use].name : USES[use]}`;
    return cell;
  });
  const uses = (Object.keys(USES) as (keyof typeof USES)[]).filter((use) => blocks.includes(use));
  const legend = uses.map((use) =>
    html('span', { class: 'use' }, block(use), `${USES[use]}: ${blocks.filter((each) => each === use).length}`),
  );
  return [
    html('div', { class: 'map', role: 'img', 'aria-label': 'What each block holds' }, ...cells),
    html('p', { class: 'legend' }, ...legend),
  ];
}

function backupTable({ backups }: CardView, action: Action): HTMLElement {
  const rows = backups.map(({ time, beforeLoss, files, path, number }) => [
    `${time.replace('T', ' ')}${beforeLoss ? ', before a loss' : ''}`,
    html('bdi', {}, files.join(', ')),
    action('Restore', `Restore backup ${number}`, { verb: 'restore', backup: path }),
  ]);
  return table('Backups', ['Copied', 'Files', ''], rows);
}
