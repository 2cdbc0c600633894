import { DebugSession, Event, Response } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError } from '../../core/machine/errors';
import { printable } from '../../core/machine/format';
import type { Channel } from '../host/system';
import { Args } from './args';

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
/** Its cause has been reported as problems, in its place in the source. */
export class ReportedError extends InputError {}
/** The protocol's own word for it. */
export const CANCELLED = 'cancelled';

/** The one place that answers: every request gets exactly one response, and nothing a client sends ends the adapter. */
export class Connection extends DebugSession {
  private dispatcher: Dispatcher | undefined;
  /** The requests that have not been answered, by their numbers. */
  private readonly waiting = new Map<number, DebugProtocol.Request>();
  private readonly underWay = new Set<number>();
  private hold: Promise<unknown> | undefined;

  constructor(readonly channel: Channel) {
    super();
  }

  open(dispatcher: Dispatcher): void {
    this.dispatcher = dispatcher;
    this.onDidSendMessage((message) => this.channel.send(message));
    this.channel.listen({
      message: (message) => this.receive(message ?? {}),
      garbled: (problem) => this.refuse(problem),
      closed: () => this.shutdown(),
    });
  }

  event(name: string, body?: object): void {
    this.sendEvent(new Event(name, body));
  }

  /** Other requests wait until this work is done, as they would if it never had to wait for a file. */
  async alone<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = work();
    this.hold = result;
    try {
      return await result;
    } finally {
      this.hold = undefined;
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
    const obstacle = this.hold ?? dispatcher.obstacle(request.command);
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

  private receive(message: Partial<DebugProtocol.Request>): void {
    const { type, seq, command } = message;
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
      error instanceof ReportedError ||
      message === CANCELLED ||
      QUIET_COMMANDS.has(request.command) ||
      request.command.startsWith('pocket/');
    const body = { error: { id: 1, format: message, showUser: !isQuiet } };
    this.sendResponse({ ...new Response(request, message), body });
  }
}

export function errorText(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  return printable(error instanceof InputError ? text : `internal error: ${text}`);
}
