// From a launch to the game that a page carries.
import type { Build } from '../../core/asm/assemble';
import { withoutLines } from '../../core/asm/firmware';
import type { MachineDefinition, Settings } from '../../core/chips/definition';
import type { CalendarTime } from '../../core/machine/calendar';
import type { LineEntry } from '../../core/machine/debug-info';
import type { Host } from '../../core/machine/host';
import type { Unit } from '../../core/machine/unit';
import { toBase64 } from '../host/text';
import type { Game } from './game';
import { startGame } from './start';

export interface Export {
  readonly definition: MachineDefinition;
  readonly build: Build;
  /** None of these is a path. */
  readonly settings: Settings;
  readonly artwork: string | undefined;
  readonly buttons: readonly string[] | undefined;
  /** Where the page is written. */
  readonly path: string;
  readonly title: string | undefined;
  readonly time: CalendarTime;
}

/** These bound a page's size. */
const MAX_NAMES = 2048;
const DIGEST_DIGITS = 8;

/** What drawing programs leave in an SVG, and links to other files: none of it shows, and any of it may hold a path. */
const EDITORS_TRACES = [
  /<!--[^]*?(-->|$)/g,
  /<\?[^]*?(\?>|$)/g,
  /<metadata\b(?![^<>]*\/>)[^]*?(<\/metadata\s*>|$)/g,
  /\s(inkscape|sodipodi):[\w.-]+\s*=\s*("[^"<]*"|'[^'<]*')/g,
  /\s(\w+:)?href\s*=\s*("(?!#|data:)[^"<]*"|'(?!#|data:)[^'<]*')/g,
];

export function packGame(from: Export, host: Host): Game {
  const { definition, build, settings, time } = from;
  const digest = (text: string): string => host.sha256(host.encode(text, 'utf-8'));
  const [name, pageName] = [build.sources.mainPath, from.path].map((path) =>
    host.nameOf(path).replace(/(?<=.)\.[^.]*$/, ''),
  );
  const downloadName = pageName.toLowerCase() === 'index' ? name : pageName;
  const firmware = definition.firmware && host.packedFirmware(definition.firmware.folder);
  const content: Game = {
    title: downloadName,
    identity: '',
    machine: definition.description.id,
    settings,
    name,
    downloadName,
    images: build.images.map(({ space, start, bytes }) => ({ space, start, bytes: toBase64(bytes.subarray(start)) })),
    stretches: stretchesOf(build.lines),
    names: namesOf(build, (text) => digest(text).slice(0, DIGEST_DIGITS)),
    buttons: from.buttons,
    firmware: firmware && withoutLines(firmware),
    artwork: from.artwork && EDITORS_TRACES.reduce((text, trace) => text.replace(trace, ''), from.artwork),
  };
  const entry = entryOnCard(startGame(content, definition, time), definition, host);
  return {
    ...content,
    title: from.title ?? (entry?.description?.trim() || content.title),
    identity: digest(JSON.stringify([content.machine, name, entry?.description ?? downloadName])),
  };
}

function entryOnCard(
  { storage }: Unit,
  { cards }: MachineDefinition,
  host: Host,
): { description?: string } | undefined {
  return storage && cards?.list({ path: storage.path, bytes: storage.image() }, host).entries.at(0);
}

function stretchesOf(lines: readonly LineEntry[]): Game['stretches'] {
  const stretches: Game['stretches'][number][] = [];
  let end = 0;
  for (const { location, length, kind } of lines) {
    const last = stretches.at(-1);
    if (last?.[2] === kind && location === end) last[1] += length;
    else stretches.push([location - end, length, kind]);
    end = location + length;
  }
  return stretches;
}

/** Leaves out the labels of instructions, since no game saves there. Past `MAX_NAMES`, local names are dropped first. */
function namesOf({ lines, symbols }: Build, digest: (name: string) => string): Game['names'] {
  const instructions = new Set(lines.filter(({ kind }) => kind === 'code').map(({ location }) => location));
  return symbols
    .filter((symbol) => symbol.kind !== 'label' || !instructions.has(symbol.location))
    .sort((first, second) => Number(first.isLocal) - Number(second.isLocal))
    .slice(0, MAX_NAMES)
    .map((symbol) => {
      const { name, value } = symbol;
      return symbol.kind === 'label' ? [digest(name), value, symbol.location] : [digest(name), value];
    });
}
