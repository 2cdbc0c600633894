import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Debuggee } from '../../../core/debug/target';
import type { Listing } from '../../../core/debug/views/listings';
import { foreignFrames, stackOf, type Frame } from '../../../core/debug/views/stack';
import { InputError } from '../../../core/machine/errors';
import type { Args } from '../args';
import { referenceOf } from '../references';
import type { Handlers, Adapter } from '../adapter';

export const stackRequests: Handlers = {
  stackTrace(adapter, args) {
    const debuggee = adapter.thread(args);
    const debug = adapter.session.debugger;
    const own = stackOf(debuggee, debug.macroDepth(debuggee));
    const frames = adapter.testFramesOf(debuggee)?.around(debuggee, own) ?? own;
    // A client shows the first frame that is not subtle.
    const subtle = debug.stop.showsUserCode ? foreignFrames(frames) : 0;
    const start = Math.max(0, args.optional('startFrame', 'integer') ?? 0);
    const levels = args.optional('levels', 'integer') ?? 0;
    const page = frames.slice(start, levels > 0 ? start + levels : undefined);
    const stackFrames = page.map((frame, index) => ({
      ...describeFrame(adapter, debuggee, frame),
      presentationHint: start + index < subtle ? 'subtle' : undefined,
    }));
    return { stackFrames, totalFrames: frames.length };
  },

  source(adapter, args) {
    const source = args.object('source');
    const id = source.optional('sourceReference', 'integer') ?? args.optional('sourceReference', 'integer');
    const listing = adapter.listings.find(id, listingName(source));
    if (!listing) throw new InputError('that listing is not part of this run');
    return { content: listing.text, mimeType: `text/x-${listing.debuggee.language.id}` };
  },

  loadedSources({ session, client }) {
    const files = new Set(session.target.debuggees.flatMap(({ map }) => map.lines.map(({ file }) => file)));
    return { sources: Array.from(files, (file) => client.source(file)) };
  },

  exceptionInfo({ session }) {
    const { reason, title = '', text, caution } = session.debugger.stop;
    if (reason !== 'exception') throw new InputError('the program did not stop at a filter or a fault');
    return { exceptionId: caution?.rule ?? title, description: caution?.message ?? text, breakMode: 'always' };
  },
};

/** A file's path, or a generated listing. */
export function sourceOf({ client, listings }: Adapter, source: Args): string | Listing {
  const id = source.optional('sourceReference', 'integer') ?? 0;
  if (id <= 0) return client.pathIn(source.get('path', 'string'));
  const listing = listings.find(id, listingName(source));
  if (!listing) throw new InputError('This listing is not part of the running program.');
  return listing;
}

/** A client may send the name back as the end of a path or a URI. */
function listingName(source: Args): string | undefined {
  const name = source.optional('name', 'string') ?? source.optional('path', 'string');
  return name?.replace(/\?.*/, '').replace(/.*[/\\:]/, '');
}

function describeFrame(
  adapter: Adapter,
  debuggee: Debuggee,
  { name, location, position, macroArguments }: Frame,
): DebugProtocol.StackFrame {
  const { client, listings } = adapter;
  const frame = {
    id: adapter.frames.create({ debuggee, code: location, macroArguments }),
    name,
    column: client.firstColumn,
    instructionPointerReference: referenceOf(debuggee, location),
  };
  if (position) return { ...frame, source: client.source(position.file), line: client.lineOut(position.line) };
  const listing = listings.showing(debuggee, location);
  const source = { name: listing.name, sourceReference: listing.id, origin: 'generated listing' };
  return { ...frame, source, line: client.lineOut(listing.lines.get(location) ?? 1) };
}
