// `build`'s format for a page to share.
import { checkSettings } from '../../core/launch/launch';
import { MACHINE_ATTRIBUTES, type LaunchOptions } from '../../core/launch/options';
import type { FileHost } from '../host/file-host';
import { pageHtml } from './html';
import { packGame, type Export } from './pack';
import { filesOf } from './start';

export const WEB_PAGE = { name: 'html', title: 'a web page that plays it', extensions: ['.html', '.htm'] };

/** The settings that a page keeps to. Of the files that settings name, it takes only the layout, and has its own card. */
export const PAGE_SETTINGS: readonly string[] = MACHINE_ATTRIBUTES.filter(
  ({ name, type }) => name === 'layout' || (['text', 'number', 'flag'].includes(type) && name !== 'replaceGame'),
).map(({ name }) => name);

type PageRequest = Omit<Export, 'settings' | 'artwork'> & { readonly options: LaunchOptions };

export function exportPage(request: PageRequest, host: FileHost): { page: string; remarks: string[] } {
  const { definition, build, options, time } = request;
  const given = options.settings ?? {};
  checkSettings(definition, given);
  const carried = Object.fromEntries(Object.entries(given).filter(([name]) => PAGE_SETTINGS.includes(name)));
  const program = { path: options.program, build };
  const { machine, warnings = [] } = definition.load({ program, settings: carried, clock: time, host, unit: 0 });
  const settings = { ...carried, layout: undefined };
  const game = packGame({ ...request, settings, artwork: machine.description.face.artwork }, host);
  // What would fail in the visitor's browser fails here.
  filesOf(game, definition, time);

  const remarks = [...warnings];
  if (given.bios !== undefined) remarks.push("the page has the built-in ROM, not the one that 'bios' names");
  if (given.drive !== undefined) remarks.push("the page's drive E: starts empty, and is not kept");
  if (options.link !== undefined) remarks.push("the page has one unit, without the one that 'link' names");
  return { page: pageHtml(game, host.system), remarks };
}
