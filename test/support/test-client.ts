import { DebugClient } from '@vscode/debugadapter-testsupport';
import type { DebugProtocol } from '@vscode/debugprotocol';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PassThrough, type Readable, type Writable } from 'node:stream';
import { mock } from 'node:test';
import { serveClient } from '../../adapter/dap/server';
import { StreamChannel } from '../../adapter/host/node/stream-channel';
import { NODE } from '../../adapter/host/node/system';
import { afterEveryTest } from './cleanup';
import { folderWith, type Files } from './files';
import { TEST_CLOCK } from './test-machine';

export interface Start {
  readonly launch?: object;
  readonly initialize?: object;
  readonly files?: Files;
  /** Runs before `configurationDone`. */
  readonly configure?: (client: TestClient) => Promise<unknown>;
}

const open = new Set<() => void>();
afterEveryTest(() => {
  for (const close of open) close();
  open.clear();
  mock.restoreAll();
});

/** Until the test ends, each turn of the adapter is over after one slice, so requests get in however fast the computer is. */
export function shortenTurns() {
  let now = performance.now();
  mock.method(performance, 'now', () => (now += 10));
}

/** An editor, as far as the adapter can tell. A source line is named by a `; @name` comment on it. */
export class TestClient extends DebugClient {
  readonly events: DebugProtocol.Event[] = [];
  folder = '';

  /** Without streams, it talks to an adapter in this process. */
  constructor(streams?: [Readable, Writable]) {
    super('', '', 'pocket');
    // The 5 s that `waitForEvent` allows by itself are too few on a busy computer.
    this.defaultTimeout = 60_000;
    const [requests, replies] = [new PassThrough(), new PassThrough()];
    if (!streams) open.add(serveClient(new StreamChannel(requests, replies), NODE, () => undefined));
    this.connect(...(streams ?? [replies, requests]));
  }

  /** Launches `source` as main.s, and waits at its first instruction. */
  static async stoppedAtEntry(source: string, start: Start = {}) {
    const client = new TestClient();
    await client.until(() => client.begin(source, { ...start, launch: { stopOnEntry: true, ...start.launch } }));
    return client;
  }

  /** Launches `source`, and runs to the line with this name. */
  static async stoppedAt(mark: string, source: string, start: Start = {}) {
    const client = await TestClient.stoppedAtEntry(source, start);
    await client.breakAt(mark);
    await client.go('continue');
    await client.breakAt();
    return client;
  }

  get program() {
    return join(this.folder, 'main.s');
  }

  get output() {
    return this.bodies('output')
      .map(({ output }) => output)
      .join('');
  }

  override emit(name: string | symbol, ...args: DebugProtocol.Event[]) {
    if (args[0]?.type === 'event') this.events.push(args[0]);
    return super.emit(name, ...args);
  }

  bodies(name: string) {
    return this.events.filter(({ event }) => event === name).map(({ body }) => body);
  }

  async ask(command: string, args?: object) {
    return (await this.send(command, args)).body;
  }

  async begin(source: string, { launch, initialize, files, configure }: Start = {}) {
    this.folder = folderWith({ 'main.s': source, ...files });
    await this.ask('initialize', { adapterID: 'pocket', ...initialize });
    const configured = new Promise((resolve) => this.once('initialized', resolve))
      .then(() => configure?.(this))
      .then(() => this.ask('configurationDone'));
    const attributes = { program: this.program, cwd: this.folder, clock: TEST_CLOCK, speed: 'max', ...launch };
    await Promise.all([this.ask('launch', attributes), configured]);
  }

  /** Does something, and returns the body of the event that follows. */
  async until(action: () => Promise<unknown>, event = 'stopped') {
    const arrived = new Promise<DebugProtocol.Event>((resolve) => this.once(event, resolve));
    await action();
    return (await arrived).body;
  }

  go(command: string, args: object = {}) {
    return this.until(() => this.ask(command, { threadId: 1, ...args }));
  }

  /** Where each of a series of requests stops. */
  async trail(commands: string, args: object = {}) {
    const places = [];
    for (const command of commands.split(' ')) {
      await this.go(command, args);
      places.push(await this.where());
    }
    return places.join(' ');
  }

  lineOf(mark: string, file = this.program) {
    const lines = readFileSync(file, 'utf8').split(/\r?\n/);
    const line = lines.findIndex((text) => text.endsWith(`@${mark}`)) + 1;
    assert(line > 0, `no line is named ${mark}`);
    return line;
  }

  async breakAt(...wanted: (string | ({ at: string } & Omit<DebugProtocol.SourceBreakpoint, 'line'>))[]) {
    const breakpoints = wanted
      .map((each) => (typeof each === 'string' ? { at: each } : each))
      .map(({ at, ...rest }) => ({ line: this.lineOf(at), ...rest }));
    return (await this.ask('setBreakpoints', { source: { path: this.program }, breakpoints })).breakpoints;
  }

  async watch(name: string, breakpoint: object = {}, info: object = {}) {
    const { dataId } = await this.ask('dataBreakpointInfo', { name, ...info });
    return (await this.ask('setDataBreakpoints', { breakpoints: [{ dataId, ...breakpoint }] })).breakpoints[0];
  }

  async stack(threadId = 1): Promise<DebugProtocol.StackFrame[]> {
    return (await this.ask('stackTrace', { threadId })).stackFrames;
  }

  /** The name of a frame's line, or else the name of its file. */
  placeOf({ source, line }: DebugProtocol.StackFrame) {
    if (!source?.path) return source?.name;
    return /@(\w+)$/.exec(readFileSync(source.path, 'utf8').split(/\r?\n/)[line - 1])?.[1] ?? basename(source.path);
  }

  async where(threadId = 1) {
    return this.placeOf((await this.stack(threadId))[0]);
  }

  async console(expression: string): Promise<string> {
    return (await this.ask('evaluate', { expression, context: 'repl' })).result;
  }

  async value(expression: string, threadId?: number) {
    const frameId = threadId && (await this.stack(threadId))[0].id;
    return parseInt((await this.ask('evaluate', { expression, context: 'watch', frameId })).result);
  }

  /** The rows under a path of names that starts with a scope's, and their container. */
  async rows(...path: string[]): Promise<{ reference: number; rows: DebugProtocol.Variable[] }> {
    let rows = (await this.ask('scopes', { frameId: (await this.stack())[0].id })).scopes;
    let reference = 0;
    for (const name of path) {
      reference = rows.find((row: DebugProtocol.Variable) => row.name === name).variablesReference;
      rows = (await this.ask('variables', { variablesReference: reference })).variables;
    }
    return { reference, rows };
  }
}
