import {
  AbstractMessageReader,
  AbstractMessageWriter,
  ErrorCodes,
  type DataCallback,
  type Disposable,
  type Message,
  type RequestMessage,
  type ResponseMessage,
} from 'vscode-languageserver';
import type { Channel } from '../host/system';

type Phase = 'new' | 'serving' | 'shut down';

const OUT_OF_TURN: Record<Phase, ResponseMessage['error']> = {
  new: { code: ErrorCodes.ServerNotInitialized, message: "'initialize' must come first" },
  serving: { code: ErrorCodes.InvalidRequest, message: 'the server is initialized already' },
  'shut down': { code: ErrorCodes.InvalidRequest, message: 'the server has been shut down' },
};

/** Answers what is not a message, or comes out of turn, with an error, and reads on. */
export class ForgivingReader extends AbstractMessageReader {
  private phase: Phase = 'new';

  constructor(private readonly channel: Channel) {
    super();
  }

  listen(callback: DataCallback): Disposable {
    this.channel.listen({
      message: (message) => {
        if (typeof message !== 'object' || message === null || Array.isArray(message))
          this.refuse('a message is not a JSON object');
        else if (this.admits(message as Message)) callback(message as Message);
      },
      garbled: (problem) => this.refuse(problem),
      closed: () => this.fireClose(),
    });
    return { dispose: () => undefined };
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
    this.channel.send(response);
  }
}

export class ChannelWriter extends AbstractMessageWriter {
  constructor(private readonly channel: Channel) {
    super();
  }

  write(message: Message): Promise<void> {
    return Promise.resolve(this.channel.send(message));
  }

  end(): void {
    // The channel belongs to whoever started the server.
  }
}
