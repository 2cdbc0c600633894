import { DebugSession, Event, Response } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { BuildError } from '../../core/asm/diagnostics';
import { errorText, InputError } from '../../core/machine/errors';
import { printable } from '../../core/machine/format';
import type { Channel, Timers } from '../host/system';
import { briefMessage } from '../runtime/errors';
import { Cancelled } from '../runtime/scheduler';
import { Args } from './args';

export type Body = object | undefined;

export interface Dispatcher {
  /** Returns the response's body, or throws. */
  handle(command: string, args: Args): Body | Promise<Body>;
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
/** A client must have the response to a request before it hears what that has led to: a step is answered, and then stops. */
const CONSEQUENCES = new Set([
  'continued',
  'stopped',
  'invalidated',
  'memory',
  'thread',
  'terminated',
  'pocket/frame',
  'pocket/status',
]);

/** The one place that answers: every request gets exactly one response, and nothing a client sends ends the adapter. */
export class Connection extends DebugSession {
  private dispatcher: Dispatcher | undefined;
  /** The requests that have not been answered, by their numbers. */
  private readonly waiting = new Map<number, DebugProtocol.Request>();
  private readonly underWay = new Set<number>();
  /** Events that wait for a response to go first. */
  private readonly delayed: Event[] = [];
  private cancelDelay: (() => void) | undefined;

  constructor(
    readonly channel: Channel,
    private readonly timers: Timers,
  ) {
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
    const event = new Event(name, body);
    if (this.delayed.length === 0 && (this.underWay.size === 0 || !CONSEQUENCES.has(name)))
      return this.sendEvent(event);
    this.delayed.push(event);
    // A handler moves the machines last, so a response that takes longer than this is not the cause of the event.
    this.cancelDelay ??= this.timers.soon(() => this.sendDelayed());
  }

  /** Answers a postponed request as cancelled. If the request is already under way, the caller must cancel its work. */
  withdraw(seq: number): 'under way' | 'answered' {
    const request = this.waiting.get(seq);
    this.waiting.delete(seq);
    if (request) this.fail(request, new Cancelled());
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
    const finish = (respond: () => void): void => {
      respond();
      this.underWay.delete(request.seq);
      if (this.underWay.size === 0) this.sendDelayed();
    };
    const succeed = (body: Body): void => finish(() => this.sendResponse({ ...new Response(request), body }));
    const fail = (error: unknown): void => finish(() => this.fail(request, error));
    this.underWay.add(request.seq);
    let body: Body | Promise<Body>;
    try {
      body = dispatcher.handle(request.command, new Args(request.arguments));
    } catch (error) {
      return fail(error);
    }
    if (body instanceof Promise) void body.then(succeed, fail);
    else succeed(body);
  }

  private sendDelayed(): void {
    this.cancelDelay?.();
    this.cancelDelay = undefined;
    for (const event of this.delayed.splice(0)) this.sendEvent(event);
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
    const message = printable(error instanceof InputError ? briefMessage(error) : errorText(error));
    const isQuiet =
      // Its errors have been reported as problems, in their places in the source.
      error instanceof BuildError ||
      error instanceof Cancelled ||
      QUIET_COMMANDS.has(request.command) ||
      request.command.startsWith('pocket/');
    const body = { error: { id: 1, format: message, showUser: !isQuiet } };
    this.sendResponse({ ...new Response(request, message), body });
  }
}
