// The language server's transport under Node. It is a bundle of its own.
import type { Readable, Writable } from 'node:stream';
import { createConnection } from 'vscode-languageserver/node';
import { StreamChannel } from '../host/node/stream-channel';
import { NODE } from '../host/node/system';
import { serveLsp } from '../lsp/server';

export function serveStreams(input: Readable, output: Writable): Promise<void> {
  return serveLsp(new StreamChannel(input, output), NODE, (reader, writer) => createConnection(reader, writer));
}
