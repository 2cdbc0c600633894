import type { Readable, Writable } from 'node:stream';
import type { Channel, ChannelListener } from '../system';
import { FrameReader } from './framing';

/** JSON behind `Content-Length` headers, as both protocols send it through a pipe or a socket. */
export class StreamChannel implements Channel {
  constructor(
    private readonly input: Readable,
    private readonly output: Writable,
  ) {}

  get backlog(): number {
    return this.output.writableLength;
  }

  listen(listener: ChannelListener): void {
    const receive = (text: string): void => {
      let message: unknown;
      try {
        message = JSON.parse(text);
      } catch {
        return listener.garbled('a message is not valid JSON');
      }
      listener.message(message);
    };
    const reader = new FrameReader(receive, (problem) => listener.garbled(problem));
    this.input.on('data', (chunk: Buffer) => reader.push(chunk));
    for (const ending of ['end', 'close', 'error']) this.input.on(ending, () => listener.closed());
    this.output.on('error', () => listener.closed());
  }

  send(message: object): void {
    const json = JSON.stringify(message);
    this.output.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
  }

  together(send: () => void): void {
    this.output.cork();
    try {
      send();
    } finally {
      this.output.uncork();
    }
  }
}
