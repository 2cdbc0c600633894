// What the extension and the two servers say to each other beyond the standard protocols.
import type { Diagnostic } from '../core/asm/diagnostics';
import type { Frame } from '../core/debug/frames/frame-log';
import type { FrameSummary } from '../core/debug/frames/report';
import type { Lane, LaneName, Span } from '../core/debug/timeline/lanes';
import type { BlockUse, CardEntry, Icon } from '../core/machine/cards';
import type { MachineDescription, Space } from '../core/machine/description';
import type { Speed } from '../core/launch/options';
import type { FileInfo, FolderEntry } from './host/system';
import type { BuildFlags } from './tools/build';

export type { Box, Button, Face, Indicator, MachineDescription, Screen, Switch } from '../core/machine/description';
export type { Frame, Lane, LaneName, Span, Speed };
export type { TestFailure, TestRequests, TestResult } from './testing/messages';

type Nothing = Record<string, never>;

/** A unit's thread id is its index plus 1. */
interface OfUnit {
  unit: number;
}

/** How a layout is drawn: its longer side in pictures, and its cells. One that is off shows faintly, as on real glass. */
export const LAYOUT_PICTURE = { side: 640, unlitOpacity: 0.06, litOpacity: 0.94 };

interface Capture {
  what: 'png' | 'gif' | 'state' | 'inputs' | 'coverage' | 'timeline' | 'source';
  unit?: number;
}

/** Of a layout: base 64 PNGs with each cell lit alone, by cell, and one `unlit`. */
export type LayoutDrawings = Record<string, string>;

/** Custom DAP requests: the arguments of each, and its response's body. Paths are absolute, and in a browser may be unescaped URIs. */
export interface Requests {
  /**
   * Starts the `pocket/frame` and `pocket/status` events, and sends the current ones again. A client that
   * `drawsLayouts` must answer each `pocket/draw` event.
   */
  'pocket/subscribe': [
    { drawsLayouts?: boolean; acknowledges?: boolean },
    { units: { name: string; description: MachineDescription }[] },
  ];
  /**
   * A client that subscribes with `acknowledges` sends this for each status that it has shown. While it is half a second
   * behind, it is sent no pictures or sound.
   */
  'pocket/acknowledge': [{ serial: number }, Nothing];
  /** Starts or stops the `pocket/sound` events. */
  'pocket/listen': [{ on: boolean }, Nothing];
  'pocket/button': [OfUnit & { name: string; down: boolean }, Nothing];
  'pocket/switch': [OfUnit & { name: string; on: boolean }, Nothing];
  'pocket/reset': [OfUnit, Nothing];
  'pocket/speed': [{ speed: Speed }, Nothing];
  /** Stops, and goes to a time between the status's `startSeconds` and `endSeconds`. */
  'pocket/seek': [{ seconds: number }, Nothing];
  /** Which memory bit is behind a cell of the frame, in words. */
  'pocket/dot': [OfUnit & { cell: number }, { text: string }];
  /** Runs backwards to what drew that cell, through any buffer that it was copied from. */
  'pocket/lastDrawn': [OfUnit & { cell: number }, Nothing];
  /** `png` is the screen now, `gif` its last few seconds, and `inputs` a recording for `run --replay`. */
  'pocket/save': [Capture & { path: string }, Nothing];
  /** The same, as base 64 in place of a file. */
  'pocket/capture': [Capture, { data: string }];
  /** The edits that turn the data lines that have run into instructions. `text` is what a file was built from. */
  'pocket/sourceUpdate': [
    { unit?: number },
    {
      files: {
        path: string;
        text: string;
        edits: readonly { line: number; count: number; lines: readonly string[] }[];
      }[];
      instructions: number;
      warnings: readonly string[];
    },
  ];
  /** Whether that line, from 1, is data that the CPU has executed. */
  'pocket/dataHasRun': [{ file: string; line: number; unit?: number }, { hasRun: boolean }];
  /** The answer to `pocket/draw`, with nothing if the client cannot draw now. */
  'pocket/drawn': [{ drawings?: LayoutDrawings }, Nothing];
  'pocket/loadState': [{ path: string }, Nothing];
  /** Measures the run so far, and writes a `.cpuprofile` to `path` if that is given. */
  'pocket/profile': [{ path?: string; unit?: number }, { summary: string; totalCycles: number; lines: LineHeat[] }];
  /** Builds again, and puts that into the running machine. `keepsBreakpoints` is for an editor that moves them itself. */
  'pocket/reload': [{ keepsBreakpoints?: boolean }, Reload];
  /** Restarts with a new build, and hurries through the inputs so far. */
  'pocket/replay': [Nothing, Nothing];
  'pocket/radix': [{ radix: 2 | 10 | 16 }, Nothing];
  /** The values of the variables and registers named on these lines, which count from 1. */
  'pocket/inlineValues': [
    { path: string; firstLine: number; lastLine: number; frameId?: number },
    { values: { line: number; text: string }[] },
  ];
}

/** A space is its index in the unit's list. */
interface Cell extends OfUnit {
  space: number;
  offset: number;
}

/** The memory view's custom DAP requests. They answer while the program runs too. */
export interface MemoryRequests {
  /** `usual` is the space that a program keeps its variables in. */
  'pocket/spaces': [Nothing, { units: { name: string; spaces: readonly Space[]; usual: number }[] }];
  /** `memoryReference` is that of the first cell, for `writeMemory`. A cell with no name has an empty one. */
  'pocket/cells': [
    Cell & { count: number; named?: boolean },
    { memoryReference: string; values: number[]; names?: string[] },
  ];
  /** A string a row, with `#` for a set bit. */
  'pocket/picture': [Cell & { width: number; height: number; isUpright?: boolean }, { rows: string[] }];
  /** Where a variable, a label or an address is. */
  'pocket/place': [OfUnit & { expression: string }, { space: number; offset: number }];
}

/** A part of the history, in seconds, and how many columns it is drawn in. Without the times, all of it. */
interface View {
  from?: number;
  to?: number;
  columns: number;
}

/** The timeline's custom DAP requests. Each replays only a little: ask again until the answer `isComplete`. */
export interface TimelineRequests {
  /** The worst frame of each column, with its times in seconds. The latest frames are found first. */
  'pocket/frames': [
    View,
    {
      startSeconds: number;
      endSeconds: number;
      seconds: number;
      /** While this stays the same, so does all that has happened. */
      revision: number;
      isComplete: boolean;
      units: { name: string; marker: string; summary: FrameSummary; frames: Frame[] }[];
    },
  ];
  /** The lanes from the view's start up to `end`, from which the next request can go on. */
  'pocket/timeline': [View, { lanes: Lane[]; end: number; isComplete: boolean }];
}

/** Custom DAP events, and their bodies. */
export interface Events {
  'pocket/frame': OfUnit & {
    /** Base 64, a byte a cell (see `Screen`): 1 where the controller drives it dark. */
    driven: string;
    /** Likewise, but as the slow glass shows it: from 0, clear, to 255. */
    shades: string;
  };
  'pocket/status': {
    /** For `pocket/acknowledge`. */
    serial: number;
    running: boolean;
    /** Set after a search of the past that has found nothing. */
    notice?: string;
    speed: Speed;
    seconds: number;
    /** Where history begins: at 0, a loaded state or the last live edit. */
    startSeconds: number;
    /** The latest time that has been reached. Above `seconds` after going back. */
    endSeconds: number;
    units: {
      /** Where the code that is executing lies, such as `ROM` or `flash`. */
      executing: string;
      halted: boolean;
      switchesOn: string[];
      /** Of the last second. `load` is the mean share of a frame that was used, and `late` a count. */
      frames?: { perSecond: number; load: number; late: number };
    }[];
  };
  /**
   * All units mixed. `samples` is base 64 of signed 16-bit values, low byte first. Silence is not sent: `silenceBefore`
   * is how many seconds have been left out since the last event.
   */
  'pocket/sound': { sampleRate: number; samples: string; silenceBefore: number };
  /** A picture of this unit's layout is being made, and waits for `pocket/drawn`. */
  'pocket/draw': OfUnit;
  /** Something about the user's files that must not be missed. It is in the console too. */
  'pocket/notice': { text: string };
  /** The user's files that the last build read, or tried to. A change to one calls for `pocket/reload`. */
  'pocket/sources': { files: string[] };
  /** All the problems of one kind so far. These come without a subscription, and also when a launch fails. */
  'pocket/problems': { kind: 'build' | 'caution'; problems: Problem[] };
}

export type Problem = Omit<Diagnostic, 'sourceText'> & { rule?: string };

export interface Reload {
  /** `broken` is a program with errors, and `unusable` one that builds but cannot be launched. After `refused`, offer `pocket/replay`. */
  outcome: 'reloaded' | 'unchanged' | 'broken' | 'unusable' | 'refused';
  text: string;
}

export interface LineHeat {
  file: string;
  line: number;
  cycles: number;
  hits: number;
}

/** Custom LSP requests. */
export interface LanguageRequests {
  /** The program that a file is part of: itself, or the one that includes it. `language` is that program's language id. */
  'pocket/programOf': [{ uri: string }, { uri: string; language: string }];
}

/** Custom LSP requests that write files, with the command line's backups. */
export interface ToolRequests {
  /** It takes launch `attributes` and `flags`, or else the command's `args`. `lines` are what the command would print. */
  'pocket/build': [
    { cwd: string } & ({ attributes: object; flags: BuildFlags } | { args: string[] }),
    { lines: string[]; succeeded: boolean },
  ];
  /** `data` is base 64. */
  'pocket/write': [{ path: string; data: string }, { warnings: string[] }];
  /** A binary's source, as base 64. */
  'pocket/disassemble': [{ path: string; machine?: string }, { data: string }];
  /** Does something to a card, and then describes it. `lines` say what was done. */
  'pocket/card': [{ path: string; action: CardAction }, { lines: string[]; view: CardView }];
}

export type CardAction =
  | { verb: 'look' }
  | { verb: 'check' }
  | { verb: 'add'; files: string[] }
  | { verb: 'extract'; name: string; out: string }
  | { verb: 'convert'; out: string }
  | { verb: 'remove'; name: string }
  | { verb: 'restore'; backup: string };

export interface CardView {
  /** False for one game or save, which is shown as if it were alone on a card. */
  isCard: boolean;
  /** An icon's frames are base 64. */
  files: (CardEntry & { icon?: Omit<Icon, 'frames'> & { frames: string[] } })[];
  freeBlocks: number;
  blocks: BlockUse[];
  backups: Restorable[];
  /** Why it cannot be read. */
  problem?: string;
}

/** What `card restore --json` prints. */
export interface Restorable {
  number: number;
  time: string;
  beforeLoss: boolean;
  files: string[];
  path: string;
}

/** The first message to a worker. After it come the protocol's, and `null` when the client has gone. */
export interface WorkerStart<Port> {
  serves: 'dap' | 'lsp';
  /** The extension's own folder. */
  extension: string;
  workingFolder: string;
  /** Where `FileCalls` are answered. */
  files: Port;
}

/** What a worker asks of the editor's file system: see `Files`. An error's message is the reason alone. */
export interface FileCalls {
  stat(path: string): Promise<FileInfo | undefined>;
  list(folder: string): Promise<FolderEntry[]>;
  read(path: string): Promise<Uint8Array>;
  checkWritable(path: string): Promise<void>;
  replace(path: string, content: Uint8Array): Promise<void>;
  append(path: string, content: Uint8Array): Promise<void>;
  copy(from: string, to: string): Promise<void>;
  makeFolder(path: string): Promise<void>;
  remove(path: string): Promise<void>;
}
