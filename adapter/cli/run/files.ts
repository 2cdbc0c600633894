// The files that a run writes at its end.
import { pathToFileURL } from 'node:url';
import { savedStateText } from '../../../core/debug/files/saved-state';
import { cpuProfileOf } from '../../../core/debug/profile/reports';
import type { Output } from '../../host/saving/write';
import type { GifRecorder } from '../../media/gif';
import type { Painter } from '../../media/picture';
import { encodePng } from '../../media/png';
import type { Session } from '../../runtime/session';
import { coverageFiles } from '../../runtime/sources';
import type { Flags } from './flags';
import type { Measures } from './measures';

export interface Gathered {
  readonly session: Session;
  readonly painter: Painter | undefined;
  readonly gif: GifRecorder | undefined;
  readonly measures: Measures;
}

/** Gives the file's content, or else every file to write. */
type Maker = (gathered: Gathered, path: string) => Uint8Array | string | Output[];

const MAKERS = {
  png: ({ painter, session }) => (painter ? encodePng(painter, session.output.glasses[0].shades) : ''),
  gif: ({ gif }) => gif?.finish() ?? '',
  profile: ({ measures }) => cpuProfileOf(measures.profile, (path) => pathToFileURL(path).href),
  timeline: ({ measures }) => measures.timeline(),
  coverage: ({ session, measures }, path) => coverageFiles(session, measures.coverage, path),
  record: ({ session }) => session.recording(),
  saveState: ({ session }) => savedStateText(session.target.launched, session.host),
} satisfies Partial<Record<keyof Flags, Maker>>;

export function outputsOf(make: Maker, gathered: Gathered, path: string): Output[] {
  const made = make(gathered, path);
  return Array.isArray(made) ? made : [[path, made]];
}

export function filesWanted(flags: Flags): { path: string; make: Maker }[] {
  return (Object.keys(MAKERS) as (keyof typeof MAKERS)[]).flatMap((flag) => {
    const path = flags[flag];
    return path === undefined ? [] : [{ path, make: MAKERS[flag] }];
  });
}
