export const MAX_MESSAGE_BYTES = 16 * 1024 * 1024;
const MAX_HEADER_BYTES = 4096;
const HEADER_END = '\r\n\r\n';

/**
 * Cuts a stream into `Content-Length` messages. The protocol libraries' own readers have no limit on size, and
 * lose their place at the first bad header.
 */
export class FrameReader {
  private header = Buffer.alloc(0);
  private body: Buffer[] = [];
  /** Bytes of the body still to come; undefined while reading a header. */
  private missing: number | undefined;
  private isSkipping = false;

  constructor(
    private readonly onMessage: (body: string) => void,
    private readonly onError: (message: string) => void,
  ) {}

  push(chunk: Buffer): void {
    for (let rest = chunk; rest.length > 0 || this.missing === 0;) {
      rest = this.missing === undefined ? this.readHeader(rest) : this.readBody(rest, this.missing);
    }
  }

  private readHeader(chunk: Buffer): Buffer {
    const before = this.header.length;
    const seen = Buffer.concat([this.header, chunk.subarray(0, MAX_HEADER_BYTES)]);
    const end = seen.indexOf(HEADER_END);
    if (end < 0) {
      this.header = seen.subarray(-MAX_HEADER_BYTES);
      return chunk.subarray(MAX_HEADER_BYTES);
    }
    this.header = Buffer.alloc(0);
    const length = /content-length:\s*(\d+)\s*$/im.exec(seen.toString('latin1', 0, end))?.[1];
    this.missing = length === undefined ? undefined : Number(length);
    this.isSkipping = Number(length) > MAX_MESSAGE_BYTES;
    if (length === undefined) this.onError('a message has no valid Content-Length header');
    if (this.isSkipping) this.onError(`a protocol message may be at most ${MAX_MESSAGE_BYTES >> 20} MB`);
    return chunk.subarray(end + HEADER_END.length - before);
  }

  private readBody(chunk: Buffer, missing: number): Buffer {
    const part = chunk.subarray(0, missing);
    if (!this.isSkipping) this.body.push(part);
    this.missing = missing - part.length;
    if (this.missing === 0) {
      const text = Buffer.concat(this.body).toString();
      this.body = [];
      this.missing = undefined;
      if (!this.isSkipping) this.onMessage(text);
    }
    return chunk.subarray(part.length);
  }
}
