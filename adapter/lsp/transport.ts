import type { Readable } from 'node:stream';
import {
  AbstractMessageReader,
  ErrorCodes,
  type DataCallback,
  type Disposable,
  type Message,
  type MessageWriter,
  type ResponseMessage,
} from 'vscode-languageserver/node';
import { FrameReader } from '../framing';

/** Answers what is not a message with an error, and reads on. */
export class ForgivingReader extends AbstractMessageReader {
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
        if (message) callback(message);
        else this.refuse('a message is not a JSON object');
      },
      (problem) => this.refuse(problem),
    );
    const push = (chunk: Buffer): void => frames.push(chunk);
    this.input.on('data', push).on('close', () => this.fireClose());
    return { dispose: () => this.input.off('data', push) };
  }

  private refuse(message: string): void {
    const response: ResponseMessage = { jsonrpc: '2.0', id: null, error: { code: ErrorCodes.ParseError, message } };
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
