// The `html` format of `build`: a web page that plays the game.
import type { Build } from '../../core/asm/assemble';
import { listPragma } from '../../core/asm/pragmas';
import { checkSettings } from '../../core/launch/launch';
import { MACHINE_ATTRIBUTES, type LaunchOptions } from '../../core/launch/options';
import type { MachineDescription } from '../../core/machine/description';
import { InputError } from '../../core/machine/errors';
import { didYouMean } from '../../core/machine/format';
import type { FileHost } from '../host/file-host';
import { pageHtml } from './html';
import { packGame, type Export } from './pack';
import { filesOf } from './start';

export const WEB_PAGE = { name: 'html', title: 'a web page that plays it', extensions: ['.html', '.htm'] };

/** The settings that a page carries. Those that name files are left out, except the layout. */
export const PAGE_SETTINGS: readonly string[] = MACHINE_ATTRIBUTES.filter(
  ({ name, type }) => name === 'layout' || (['text', 'number', 'flag'].includes(type) && name !== 'replaceGame'),
).map(({ name }) => name);

type PageRequest = Omit<Export, 'settings' | 'artwork' | 'buttons'> & { readonly options: LaunchOptions };

export function exportPage(request: PageRequest, host: FileHost): { page: string; remarks: string[] } {
  const { definition, build, options, time } = request;
  const given = options.settings ?? {};
  checkSettings(definition, given);
  const carried = Object.fromEntries(Object.entries(given).filter(([name]) => PAGE_SETTINGS.includes(name)));
  const program = { path: options.program, build };
  const { machine, warnings = [] } = definition.load({ program, settings: carried, clock: time, host, unit: 0 });
  const settings = { ...carried, layout: undefined };
  const { description } = machine;
  const buttons = chosenButtons(build, description);
  const game = packGame({ ...request, settings, buttons, artwork: description.face.artwork }, host);
  // What would fail in the visitor's browser fails here.
  filesOf(game, definition, time);

  const remarks = [...warnings];
  if (given.bios !== undefined) remarks.push("the page has the built-in ROM, not the one that 'bios' names");
  if (given.drive !== undefined) remarks.push("the page's drive E: starts empty, and is not kept");
  if (options.link !== undefined) remarks.push("the page has one unit, without the one that 'link' names");
  return { page: pageHtml(game, host.system), remarks };
}

/** From a comment such as `; pocket: buttons=left,right,enter`. */
function chosenButtons({ sources }: Build, { buttons }: MachineDescription): string[] | undefined {
  const chosen = listPragma(sources.main, 'buttons');
  const names = buttons.map(({ name }) => name);
  const unknown = chosen?.find((name) => !names.includes(name));
  if (unknown === undefined) return chosen;
  const advice = didYouMean(unknown, names) || `; it has ${names.join(', ')}`;
  throw new InputError(
    `the comment 'pocket: buttons=' names '${unknown}', which is no button of this machine${advice}`,
  );
}
