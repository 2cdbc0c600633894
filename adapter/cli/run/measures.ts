// What `run` can tell of where the time went: a profile, coverage, frames and a timeline.
import { parseTimeRange } from '../../../core/debug/execution/trace-logger';
import { framesBetween, framesText, summaryOf, type FrameSummary } from '../../../core/debug/frames/report';
import { Profiler, type Profile } from '../../../core/debug/profile/profiler';
import { profileSummary } from '../../../core/debug/profile/reports';
import type { Operation } from '../../../core/debug/stop';
import type { Debuggee } from '../../../core/debug/target';
import { timelineFile } from '../../../core/debug/timeline/trace-events';
import { muted } from '../../../core/machine/rig';
import { asUsage, UsageError } from '../console';
import type { Flags } from './flags';
import type { TimedRun } from './timed-run';

/** Make it before the run. Profiles are taken as it goes, and the rest by replaying it. */
export class Measures {
  private readonly profiler: Profiler;
  private readonly wholeProfiler: Profiler;

  constructor(
    private readonly run: TimedRun,
    private readonly flags: Flags,
  ) {
    const { profile, timeline, frames, profileRange, coverage } = flags;
    const { target, session } = run;
    if (profileRange !== undefined && (profile ?? timeline ?? frames) === undefined)
      throw new UsageError('--profile-range is for --profile, --timeline or --frames');
    const { from, to } = asUsage(() => parseTimeRange(profileRange ?? '..'), '--profile-range: ');
    if (profileRange !== undefined && run.momentAt(from) >= run.end)
      throw new UsageError('--profile-range begins after the run has ended');
    const { problem } = session.debugger.frames;
    if (problem !== undefined) throw new UsageError(problem);
    this.profiler = new Profiler(target, run.momentAt(from), run.momentAt(to));
    this.wholeProfiler = profileRange === undefined ? this.profiler : new Profiler(target);
    const wanted = [profile !== undefined && this.profiler, coverage !== undefined && this.wholeProfiler];
    session.debugger.observers = [...new Set(wanted.filter((profiler) => profiler !== false))];
  }

  get profile(): Profile {
    return this.profiler.profiles[0];
  }

  get coverage(): readonly Profile[] {
    return this.wholeProfiler.profiles;
  }

  timeline(): string {
    return this.replayed(timelineFile(this.run.session.debugger, ...this.range, this.run.origin.moment));
  }

  /** Undefined unless `--frames` asks for it. */
  frames(debuggee: Debuggee): FrameSummary | undefined {
    const { session, origin } = this.run;
    if (!this.flags.frames) return undefined;
    const frames = this.replayed(framesBetween(session.debugger, debuggee, ...this.range));
    return summaryOf(session.debugger, frames, origin.moment);
  }

  /** The paragraphs that the flags ask for. */
  texts(): string[] {
    const { session, target, origin } = this.run;
    const frames = (this.flags.frames ? target.debuggees : []).map((debuggee) => {
      const text = this.replayed(framesText(session.debugger, debuggee, ...this.range, origin.moment));
      return target.debuggees.length > 1 ? `${debuggee.name}: ${text}` : text;
    });
    return [...(this.flags.profile === undefined ? [] : [profileSummary(this.profile)]), ...frames];
  }

  private get range(): [from: number, to: number] {
    return [this.profiler.from, Math.min(this.profiler.to, this.run.target.rig.moment)];
  }

  private replayed<Result>(replay: Operation<Result>): Result {
    return muted(this.run.target.rig, () => {
      for (;;) {
        const next = replay.next();
        if (next.done) return next.value;
      }
    });
  }
}
