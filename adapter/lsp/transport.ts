import type { Readable } from 'node:stream';
import {
  AbstractMessageReader,
  ErrorCodes,
  type DataCallback,
  type Disposable,
  type Message,
  type MessageWriter,
  type RequestMessage,
  type ResponseMessage,
} from 'vscode-languageserver/node';
import { FrameReader } from '../framing';

type Phase = 'new' | 'serving' | 'shut down';

const OUT_OF_TURN: Record<Phase, ResponseMessage['error']> = {
  new: { code: ErrorCodes.ServerNotInitialized, message: "'initialize' must come first" },
  serving: { code: ErrorCodes.InvalidRequest, message: 'the server is initialized already' },
  'shut down': { code: ErrorCodes.InvalidRequest, message: 'the server has been shut down' },
};

/** Answers what is not a message, or comes out of turn, with an error, and reads on. */
export class ForgivingReader extends AbstractMessageReader {
  private phase: Phase = 'new';

  constructor(
    private readonly input: Readable,
    private readonly writer: MessageWriter,
  ) {
    super();
  }

  listen(callback: DataCallback): Disposable {
    const frames = new FrameReader(
      (text) => {
        const message = parsed(text);
        if (!message) this.refuse('a message is not a JSON object');
        else if (this.admits(message)) callback(message);
      },
      (problem) => this.refuse(problem),
    );
    const push = (chunk: Buffer): void => frames.push(chunk);
    this.input.on('data', push).on('close', () => this.fireClose());
    return { dispose: () => this.input.off('data', push) };
  }

  private admits(message: Message): boolean {
    const { id, method } = message as Partial<RequestMessage>;
    if (method === undefined || method === 'exit') return true;
    const isInTurn = this.phase === (method === 'initialize' ? 'new' : 'serving');
    if (isInTurn) this.phase = method === 'shutdown' ? 'shut down' : 'serving';
    else if (id !== undefined) this.answer(id, OUT_OF_TURN[this.phase]);
    return isInTurn;
  }

  private refuse(message: string): void {
    this.answer(null, { code: ErrorCodes.ParseError, message });
  }

  private answer(id: ResponseMessage['id'], error: ResponseMessage['error']): void {
    const response: ResponseMessage = { jsonrpc: '2.0', id, error };
    this.writer.write(response).catch(() => this.fireClose());
  }
}

function parsed(text: string): Message | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Message) : undefined;
  } catch {
    return undefined;
  }
}
