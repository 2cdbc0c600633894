// From a program to a unit at reset: the game on a card, and a BIOS to start it.
import { debugInfoOf } from '../../asm/assemble';
import type { LoadRequest, Program } from '../definition';
import type { CalendarTime } from '../../machine/calendar';
import { programRange, type DebugInfo } from '../../machine/debug-info';
import { InputError } from '../../machine/errors';
import { traceFlow } from '../../machine/flow';
import type { Host } from '../../machine/host';
import { locate, offsetOf } from '../../machine/location';
import type { Unit } from '../../machine/unit';
import { entriesOfGame } from './asm/game-entries';
import { INSTRUCTION_SET } from './cpu/disassembler';
import { loadFirmware, type Boot } from './firmware';
import { Card } from './formats/card';
import { addFile } from './formats/card-edit';
import { openBinary, type Content } from './formats/content';
import { debugJsonBeside } from './formats/debug-json';
import type { VmsFile } from './formats/entry';
import { inBlocks } from './formats/fields';
import { withNewBuild, type Installed } from './formats/installed';
import { KeptCard } from './formats/kept-card';
import { builtGame } from './formats/outputs';
import type { Pristine } from './formats/saves';
import { heldAddresses } from './held-addresses';
import { VmsMachine } from './machine';
import { FLASH } from './spaces';

/** As core/chips/vms/index.ts declares them. */
interface VmsSettings {
  readonly bios?: string;
  readonly boot?: Boot;
  readonly card?: string;
  readonly replaceGame?: boolean;
  readonly rcFrequency?: number;
  readonly maple?: number;
}

/** With what a live edit needs of it. */
interface VmsUnit extends Unit {
  readonly machine: VmsMachine;
  readonly installed: Installed;
  readonly kept: KeptCard | undefined;
}

const TITLE = 'Program';
const RC_HERTZ = { lowest: 100_000, highest: 2_000_000 };
const UNKEPT_SAVES = "what a Maple client saves will be lost at the end of the run; name a 'card' (--card) to keep it";

export function load({
  program,
  settings,
  clock,
  host,
  unit,
  running,
  ownCard,
  menuStartsOnGame,
}: LoadRequest): VmsUnit {
  const { bios, boot = 'game', card: namedCard, replaceGame = false, rcFrequency, maple } = settings as VmsSettings;
  if (rcFrequency !== undefined && (rcFrequency < RC_HERTZ.lowest || rcFrequency > RC_HERTZ.highest)) {
    throw new InputError(`'rcFrequency' must be from ${RC_HERTZ.lowest} to ${RC_HERTZ.highest} Hz, not ${rcFrequency}`);
  }
  const { game, card: own, warnings } = contentOf(program, host, clock);
  // A program that is a card has its own files, which a copy made long ago would hide.
  const cardPath = namedCard ?? (own ? undefined : ownCard);
  if (cardPath !== undefined && host.isSameFile(cardPath, program.path)) {
    throw new InputError(`'card' and the program are both ${cardPath}; a program is never written, so name a copy`);
  }
  if (!game && boot === 'game') {
    throw new InputError(`${program.path} holds no game; set 'boot' to "menu" to look at it in the BIOS`);
  }
  const beside = 'bytes' in program ? debugJsonBeside(program, host) : undefined;
  const info = debugInfo(program, game, beside);
  const built = game && pristine(game, info);
  const earlier = running as VmsUnit | undefined;
  const keptPath = unit === 0 && !earlier ? cardPath : undefined;
  const kept = keptPath === undefined ? earlier?.kept : new KeptCard(keptPath, host, clock, own);
  const card = earlier
    ? withNewBuild(earlier.machine.flash, earlier.installed, built, host)
    : (kept?.card ?? own ?? Card.formatted(clock));
  if (built && kept && !earlier)
    kept.install(built, replaceGame ? 'replace' : namedCard === undefined ? 'adopt' : 'refuse');
  else if (game && !own && !earlier) addFile(card, game, host);
  const installed = { game: built, card };

  const unkept = maple !== undefined && unit === 0 && !kept ? [UNKEPT_SAVES] : [];
  const firmware = loadFirmware(host, { bios, boot, clock, menuStartsOnGame });
  const { rom, romEntries, seedRam } = firmware;
  const machine = new VmsMachine({ rom, flash: card.flash, rcFrequency, romEntries, seedRam });
  return {
    machine,
    programs: [
      { ...info, isReplacedAt: (location) => machine.isDownloaded(location, card.flash) },
      { ...firmware.info, isReplacedAt: (location) => machine.migration.isEarlierCode(location) },
    ],
    entry: firmware.startsGame ? locate(FLASH, 0) : undefined,
    installed,
    kept,
    heldAddresses: () => heldAddresses(machine, info),
    storage: kept?.storage(() => machine.flash, installed),
    warnings: [warnings, beside?.warnings ?? [], kept?.warnings ?? [], unkept, firmware.warnings].flat(),
  };
}

function contentOf(program: Program, host: Host, time: CalendarTime): Content {
  if ('bytes' in program) return openBinary(program, host, time);
  return { game: builtGame(program.build, program.path, time), warnings: [] };
}

function debugInfo(
  program: Program,
  game: VmsFile | undefined,
  known?: Pick<DebugInfo, 'lines' | 'symbols'>,
): DebugInfo {
  const entries = (game ? entriesOfGame(game.data) : []).map((offset) => locate(FLASH, offset));
  if ('build' in program) return debugInfoOf(program.build, TITLE, entries);
  return {
    title: TITLE,
    isFirmware: false,
    ranges: [programRange(locate(FLASH, 0), game?.data ?? new Uint8Array())],
    entries,
    lines: known?.lines ?? [],
    symbols: known?.symbols ?? [],
  };
}

function pristine(game: VmsFile, { lines, symbols, entries }: DebugInfo): Pristine {
  const data = inBlocks(game.data);
  const instructions = (): (readonly [offset: number, length: number])[] => {
    const code = lines.filter(({ kind }) => kind === 'code');
    if (code.length > 0) return code.map(({ location, length }) => [offsetOf(location), length]);
    const region = { read: (at: number) => data[at] ?? 0, start: 0, end: data.length, entries: entries.map(offsetOf) };
    return [...traceFlow(INSTRUCTION_SET, region).lengths];
  };
  return {
    ...game,
    data,
    labels: new Map(symbols.filter(({ kind }) => kind === 'label').map(({ name, value }) => [name, value])),
    names: new Map(symbols.map(({ name, value }) => [name, value])),
    codeAddresses: () => instructions().flatMap(([offset, length]) => Array.from({ length }, (_, at) => offset + at)),
  };
}
