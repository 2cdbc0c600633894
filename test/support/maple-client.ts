import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { afterEveryTest } from './cleanup';

const open = new Set<Socket>();
afterEveryTest(() => {
  for (const socket of open) socket.destroy();
  open.clear();
});

/** Under the ports that the system hands out, one of which anything might take before a test has opened it. */
let nextPort = 10_000 + (process.pid % 400) * 50;

export async function freePort(): Promise<number> {
  const port = nextPort++;
  const server = createServer().listen(port, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch (error) {
    if (error.code === 'EADDRINUSE') return freePort();
    throw error;
  }
  await new Promise((resolve) => server.close(resolve));
  return port;
}

const hex = (bytes: Iterable<number>) =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0').toUpperCase()).join(' ');

/** `XX*N` is N copies of XX. */
export const spelledOut = (text: string) =>
  text.replace(/(\S\S)\*(\d+)/g, (_, byte, count) => Array(Number(count)).fill(byte).join(' '));

/** Speaks to the port as Flycast does. */
export class MapleClient {
  private readonly lines;

  private constructor(readonly socket: Socket) {
    const reader = createInterface(socket).on('error', () => undefined);
    this.lines = reader[Symbol.asyncIterator]();
  }

  static async on(port: number) {
    const socket = connect({ port, host: '127.0.0.1', noDelay: true });
    open.add(socket);
    await once(socket, 'connect');
    return new MapleClient(socket);
  }

  tell(frame: string) {
    this.socket.write(`${spelledOut(frame)}\r\n`);
  }

  /** Undefined if the other end has hung up. */
  async ask(frame: string): Promise<string | undefined> {
    this.tell(frame);
    return this.reply();
  }

  /** Plays lines that begin with `>` and checks those that begin with `<`, where `??` is any byte. */
  async play(transcript: string) {
    for (const [, arrow, frame] of transcript.matchAll(/^\s*([<>]) (.*?)\s*$/gm)) {
      if (arrow === '>') this.tell(frame);
      else assert.match((await this.reply()) ?? 'no reply', new RegExp(`^${spelledOut(frame).replaceAll('?', '.')}$`));
    }
  }

  async read(block: number) {
    const reply = await this.ask(`0B 01 00 02 00 00 00 02 00 00 00 ${hex([block])}`);
    return new Uint8Array(Buffer.from(reply!.replaceAll(' ', ''), 'hex').subarray(12));
  }

  async write(block: number, bytes: Uint8Array, phases = [0, 1, 2, 3]) {
    for (const phase of phases) {
      const page = bytes.subarray(128 * phase, 128 * (phase + 1));
      assert.equal(await this.ask(`0C 01 00 22 00 00 00 02 ${hex([0, phase, 0, block, ...page])}`), '07 00 01 00');
    }
  }

  /** Writes the blocks in which `card` differs from the unit's. */
  async copy(card: Uint8Array) {
    for (let block = 0; block < 256; block++) {
      const bytes = card.subarray(512 * block, 512 * (block + 1));
      if (!Buffer.from(await this.read(block)).equals(bytes)) await this.write(block, bytes);
    }
  }

  async leave() {
    await once(this.socket.end(), 'close');
  }

  private async reply() {
    return (await this.lines.next().catch(() => ({ value: undefined }))).value;
  }
}
