import { crossReferences } from '../../../core/debug/views/cross-references';
import { required, type Command } from './command';

export const XREF: Command = {
  usage: 'xref PLACE',
  summary: 'List who calls, reads and writes a place: in the code, and in the run so far.',
  isLooking: true,
  run({ session, debuggee, code }, rest) {
    session.expectPresent();
    return session.scheduler.ask(crossReferences(session.debugger, debuggee, code, required(rest, 'a place')));
  },
};
