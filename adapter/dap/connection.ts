import { DebugSession, Event, Response } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { PassThrough, type Readable, type Writable } from 'node:stream';
import { InputError } from '../../core/machine/errors';
import { printable } from '../../core/machine/format';
import { Args } from './args';
import { FrameReader } from '../framing';

export type Body = object | undefined;

/** Lets a handler act once its response has gone: a step must be answered before it stops. */
export type Afterwards = (action: () => void) => void;

export interface Dispatcher {
  /** Returns the response's body, or throws. */
  handle(command: string, args: Args, afterwards: Afterwards): Body | Promise<Body>;
  /** While this is pending, the request waits its turn. */
  obstacle(command: string): Promise<unknown> | undefined;
  closed(): void;
}

/** A failure of these is part of normal use, and deserves no notification. */
const QUIET_COMMANDS = new Set([
  'evaluate',
  'completions',
  'variables',
  'scopes',
  'stackTrace',
  'source',
  'disassemble',
]);
/** The protocol's own word for it. */
export const CANCELLED = 'cancelled';
const CONGESTED_BYTES = 1024 * 1024;

/** The one place that answers: every request gets exactly one response, and nothing a client sends ends the adapter. */
export class Connection extends DebugSession {
  private dispatcher: Dispatcher | undefined;
  /** The requests that have not been answered, by their numbers. */
  private readonly waiting = new Map<number, DebugProtocol.Request>();
  private readonly underWay = new Set<number>();

  constructor(
    private readonly input: Readable,
    private readonly output: Writable,
  ) {
    super();
  }

  /** The client reads more slowly than we write. */
  get isCongested(): boolean {
    return this.output.writableLength > CONGESTED_BYTES;
  }

  open(dispatcher: Dispatcher): void {
    this.dispatcher = dispatcher;
    this.start(new PassThrough(), this.output);
    const reader = new FrameReader(
      (text) => this.receive(text),
      (message) => this.refuse(message),
    );
    this.input.on('data', (chunk: Buffer) => reader.push(chunk));
    for (const ending of ['end', 'close', 'error']) this.input.on(ending, () => this.shutdown());
  }

  event(name: string, body?: object): void {
    this.sendEvent(new Event(name, body));
  }

  inOneWrite(send: () => void): void {
    this.output.cork();
    try {
      send();
    } finally {
      this.output.uncork();
    }
  }

  /** Answers a request that still waits its turn as cancelled. One that is under way is for its handler to end. */
  withdraw(seq: number): 'under way' | 'answered' {
    const request = this.waiting.get(seq);
    this.waiting.delete(seq);
    if (request) this.fail(request, new InputError(CANCELLED));
    return this.underWay.has(seq) ? 'under way' : 'answered';
  }

  override shutdown(): void {
    const { dispatcher } = this;
    this.dispatcher = undefined;
    dispatcher?.closed();
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    const { dispatcher } = this;
    if (!dispatcher) return;
    const obstacle = dispatcher.obstacle(request.command);
    if (obstacle) return this.postpone(request, obstacle);
    const actions: (() => void)[] = [];
    const succeed = (body: Body): void => {
      this.sendResponse({ ...new Response(request), body });
      for (const action of actions) action();
    };
    const fail = (error: unknown): void => this.fail(request, error);
    let body: Body | Promise<Body>;
    try {
      body = dispatcher.handle(request.command, new Args(request.arguments), (action) => actions.push(action));
    } catch (error) {
      return fail(error);
    }
    if (!(body instanceof Promise)) return succeed(body);
    this.underWay.add(request.seq);
    void body.then(succeed, fail).finally(() => this.underWay.delete(request.seq));
  }

  private postpone(request: DebugProtocol.Request, obstacle: Promise<unknown>): void {
    this.waiting.set(request.seq, request);
    const retry = (): void => {
      if (this.waiting.delete(request.seq)) this.dispatchRequest(request);
    };
    void obstacle.then(retry, retry);
  }

  private receive(text: string): void {
    let message: Partial<DebugProtocol.Request> | null;
    try {
      message = JSON.parse(text) as typeof message;
    } catch {
      return this.refuse('a message is not valid JSON');
    }
    const { type, seq, command } = message ?? {};
    if (type === 'response') return;
    if (type !== 'request' || typeof seq !== 'number' || typeof command !== 'string') {
      return this.refuse('a request needs a type of "request", a seq and a command', seq);
    }
    this.handleMessage({ ...message, type, seq });
  }

  private refuse(message: string, seq?: unknown): void {
    this.fail({ type: 'request', seq: typeof seq === 'number' ? seq : 0, command: '' }, new InputError(message));
  }

  private fail(request: DebugProtocol.Request, error: unknown): void {
    const message = errorText(error);
    const isQuiet =
      message === CANCELLED || QUIET_COMMANDS.has(request.command) || request.command.startsWith('pocket/');
    const body = { error: { id: 1, format: message, showUser: !isQuiet } };
    this.sendResponse({ ...new Response(request, message), body });
  }
}

export function errorText(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  return printable(error instanceof InputError ? text : `internal error: ${text}`);
}
