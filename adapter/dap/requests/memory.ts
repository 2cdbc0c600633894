import type { DebugProtocol } from '@vscode/debugprotocol';
import { fromBase64 } from '../../../core/machine/bytes';
import type { Debuggee } from '../../../core/debug/target';
import { disassembleAround, type Row } from '../../../core/debug/views/disassembly';
import { InputError } from '../../../core/machine/errors';
import { hex } from '../../../core/machine/format';
import { locate } from '../../../core/machine/location';
import { toBase64 } from '../../host/text';
import type { Args } from '../args';
import type { Client } from '../client';
import { MAX_OFFSET, referenceOf, resolveReference } from '../references';
import type { Handlers, Adapter } from '../adapter';

const MAX_INSTRUCTIONS = 100_000;
const PADDING: DebugProtocol.DisassembledInstruction = { address: '-1', instruction: '', presentationHint: 'invalid' };

function addressed(adapter: Adapter, args: Args): { debuggee: Debuggee; space: number; offset: number; size: number } {
  const { debuggee, space, offset } = resolveReference(adapter.session.target, args.get('memoryReference', 'string'));
  const { size } = debuggee.machine.description.spaces[space];
  return { debuggee, space, offset: offset + (args.optional('offset', 'integer') ?? 0), size };
}

export const memoryRequests: Handlers = {
  readMemory(adapter, args) {
    const { debuggee, space, offset, size } = addressed(adapter, args);
    const count = args.get('count', 'integer');
    if (count < 0) throw new InputError("the argument 'count' cannot be negative");
    adapter.viewed.add(args.get('memoryReference', 'string'));
    const length = offset < 0 ? 0 : Math.max(0, Math.min(count, size - offset));
    // Before the start of a space, it is how far the client must skip to reach something.
    const unreadable = offset < 0 ? Math.min(count, -offset) : count - length;
    const shownOffset = Math.min(Math.max(offset, -MAX_OFFSET), MAX_OFFSET);
    const read = debuggee.readerOf(space);
    return {
      address: referenceOf(debuggee, locate(space, 0) + shownOffset),
      data: toBase64(Uint8Array.from({ length }, (_, at) => read(offset + at))),
      unreadableBytes: unreadable > 0 ? unreadable : undefined,
    };
  },

  writeMemory(adapter, args) {
    const { session } = adapter;
    const { debuggee, space, offset, size } = addressed(adapter, args);
    const { name, cellBits } = debuggee.machine.description.spaces[space];
    const data = fromBase64(args.get('data', 'string'));
    if (!data) throw new InputError("the argument 'data' is not base 64");
    const values = offset < 0 ? [] : [...data.subarray(0, Math.max(0, size - offset))];
    if (values.length < data.length && args.raw.allowPartial !== true) {
      throw new InputError(`the data does not fit in ${name}, which has ${size} bytes`);
    }
    if (values.some((value) => value >> cellBits))
      throw new InputError(`a cell of ${name} holds only ${cellBits} bits`);
    if (values.length > 0) session.input(debuggee.index, { kind: 'memory', location: locate(space, offset), values });
    session.listener.edited?.();
    return { bytesWritten: values.length };
  },

  disassemble(adapter, args) {
    const count = args.get('instructionCount', 'integer');
    if (count < 0 || count > MAX_INSTRUCTIONS) throw new InputError(`ask for 0 to ${MAX_INSTRUCTIONS} instructions`);
    // VS Code asks about the placeholder row of a view that was left open.
    if (args.raw.memoryReference === '') return { instructions: Array.from({ length: count }, () => PADDING) };
    const { debuggee, space, offset, size } = addressed(adapter, args);
    // Outside the space, each byte counts as one row of padding.
    const anchor = Math.min(Math.max(offset, 0), size - 1);
    const skip = (args.optional('instructionOffset', 'integer') ?? 0) + offset - anchor;
    const rows = disassembleAround(debuggee, locate(space, anchor), skip, count);
    return { instructions: rows.map((row) => describeRow(adapter.client, debuggee, row)) };
  },
};

function describeRow(client: Client, debuggee: Debuggee, row: Row | undefined): DebugProtocol.DisassembledInstruction {
  if (!row) return PADDING;
  const { location, bytes, text } = row;
  const position = debuggee.positionOf(location);
  return {
    address: referenceOf(debuggee, location),
    instructionBytes: bytes.map((byte) => hex(byte)).join(' '),
    instruction: text,
    symbol: debuggee.map.labelAt(location)?.name,
    location: position && client.source(position.file),
    line: position && client.lineOut(position.line),
  };
}
