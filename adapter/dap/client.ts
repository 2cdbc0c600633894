import type { DebugProtocol } from '@vscode/debugprotocol';
import type { SourcePosition } from '../../core/machine/debug-info';
import { InputError } from '../../core/machine/errors';
import { printable } from '../../core/machine/format';
import type { System } from '../host/system';
import type { Events } from '../messages';
import { Args } from './args';
import type { Connection } from './connection';
import { LayoutDrawer } from './layout-drawer';

type Category = 'console' | 'stdout' | 'stderr';

/** A scheme has more letters than a drive. */
const URI = /^(file:|[a-z][\w+.-]+:\/)/i;

/** The editor at the other end: how it counts lines and spells paths, and what it wants to hear. */
export class Client {
  /** The arguments of its `initialize` request. */
  traits = new Args({});
  readonly drawer = new LayoutDrawer((unit) => this.custom('pocket/draw', { unit }));
  private readonly spellings = new Map<string, string>();
  private readonly keys = new Map<string, string>();
  private pending: { category: Category; output: string; data?: { from: string } } | undefined;

  constructor(
    readonly connection: Connection,
    readonly system: System,
  ) {}

  get firstColumn(): number {
    return this.traits.raw.columnsStartAt1 === false ? 0 : 1;
  }

  supports(capability: keyof DebugProtocol.InitializeRequestArguments): boolean {
    return this.traits.raw[capability] === true;
  }

  lineOut(line: number): number {
    return this.traits.raw.linesStartAt1 === false ? line - 1 : line;
  }

  lineIn(line: number): number {
    return this.traits.raw.linesStartAt1 === false ? line + 1 : line;
  }

  /** From now on, that file is named as the client has named it. */
  pathIn(text: string): string {
    const path = URI.test(text) ? this.system.paths.fromUri(text) : text;
    if (path === undefined) throw new InputError(`'${text}' does not name a file`);
    this.spellings.set(this.keyOf(path), text);
    return path;
  }

  source(path: string): DebugProtocol.Source {
    const { paths } = this.system;
    const plain = this.traits.raw.pathFormat === 'uri' || URI.test(path) ? paths.toUri(path) : path;
    return { name: paths.nameOf(path), path: this.spellings.get(this.keyOf(path)) ?? plain };
  }

  event(name: string, body?: object): void {
    this.flush();
    this.connection.event(name, body);
  }

  custom<Name extends keyof Events>(name: Name, body: Events[Name]): void {
    this.event(name, body);
  }

  /** Output is gathered until the next event or `flush`, since a program may send it a character at a time. */
  print(text: string, category: Category = 'console', from?: 'logpoint'): void {
    if (this.pending?.category !== category) this.flush();
    (this.pending ??= { category, output: '', data: from && { from } }).output += text;
  }

  say(text: string, category: Category = 'console', position?: SourcePosition): void {
    const place = position && { source: this.source(position.file), line: this.lineOut(position.line) };
    this.event('output', { category, output: `${printable(text)}\n`, ...place });
  }

  flush(): void {
    const { pending } = this;
    this.pending = undefined;
    if (pending)
      this.connection.event('output', { ...pending, output: printable(pending.output.replaceAll('\r', '')) });
  }

  keyOf(path: string): string {
    let key = this.keys.get(path);
    if (key === undefined) this.keys.set(path, (key = this.system.paths.keyOf(path)));
    return key;
  }
}
