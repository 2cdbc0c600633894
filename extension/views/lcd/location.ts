// Where an LCD goes, by the `pocket.lcd.location` setting.
import { version, workspace } from 'vscode';
import type { Screen } from '../../../adapter/messages';

export const VIEW_LOCATIONS = ['secondarySideBar', 'sideBar', 'panel'] as const;

export type Location = 'editor' | (typeof VIEW_LOCATIONS)[number];

/** The first VS Code that lets an extension put a view in the secondary side bar. */
const SECONDARY_SIDE_BAR_SINCE = '1.106';
/** A screen wider than this, for its height, would get one pixel a dot in a side bar. */
const WIDE_SCREEN = 4;

export function isWide({ kind, width, height }: Screen): boolean {
  return kind === 'dots' && width / height > WIDE_SCREEN;
}

export function locationFor(screen: Screen): Location {
  const setting = workspace.getConfiguration('pocket').get<string>('lcd.location');
  if (setting === 'editor' || setting === 'sideBar' || setting === 'panel') return setting;
  const hasSecondarySideBar = version.localeCompare(SECONDARY_SIDE_BAR_SINCE, 'en', { numeric: true }) >= 0;
  return hasSecondarySideBar && (setting === 'secondarySideBar' || !isWide(screen)) ? 'secondarySideBar' : 'editor';
}
