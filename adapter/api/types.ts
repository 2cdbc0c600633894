// The package's public types. The build ships this file as dist/api.d.ts, so it must import nothing.

/** Any launch attribute. Paths are relative to `cwd`, or else to the working folder. */
export interface LaunchAttributes {
  /** A source, a binary or a card image; or a list of sources to link. */
  program: string | readonly string[];
  cwd?: string;
  machine?: string;
  /** The local date and time at start, such as `1999-09-09T12:00:00`. Give it to make a run repeat exactly. */
  clock?: string;
  /** A multiple of real time. If absent it is `max`, or 1 with `maple`. */
  speed?: number | 'max';
  [attribute: string]: unknown;
}

export interface RunUntil {
  /** A condition, which is tested every millisecond of emulated time. */
  until: string;
  /** The run fails if it is still false after so many emulated seconds: 10 if absent. */
  timeout?: number;
}

export interface RunResult {
  /** `breakpoint` if one that `command` has set ended the run early. */
  reason: 'done' | 'breakpoint';
  /** Where the program stands: `main.s:12`, or an address if there is no source. */
  place: string;
}

/** One emulated unit. It moves only in `run` and `command`. A mistake throws an `Error` that names it. */
export interface Device {
  /** Emulated seconds since reset. */
  readonly seconds: number;
  /** What the console has shown so far: warnings, cautions, logpoints and serial output. */
  readonly output: string;
  /** The second unit, with `link`. The two run together. */
  readonly linked: Device | undefined;

  /** Runs for so many emulated seconds, or until a condition is true. A fault rejects. */
  run(until: number | RunUntil): Promise<RunResult>;
  /** Holds a button for the next 0.1 s of emulated time, or as long as told. */
  press(button: string, seconds?: number): void;
  hold(button: string): void;
  release(button: string): void;

  /** The value of any expression, such as `score`, `u16(score)` or `PSW.CY`. */
  value(expression: string): number;
  /** Assigns to a variable, a register or a cell. */
  set(place: string, value: number): void;
  /** So many cells from a variable, a label or an address such as `ram1[$30]`. If absent, all that it names. */
  read(place: string, count?: number): Uint8Array;
  write(place: string, cells: ArrayLike<number>): void;

  /** A string for each row, with `#` for a dark dot and `.` for a clear one. */
  screen(): string[];
  png(): Promise<Uint8Array>;

  /** Any line that the console takes. Gives its reply once it has finished. */
  command(line: string): Promise<string>;
  /** Saves the card, and frees the port. It ends both linked units. */
  close(): Promise<void>;
}

/** Builds the program, and gives its machine stopped at the first instruction. */
export declare function launch(attributes: LaunchAttributes): Promise<Device>;
