import { InputError } from '../../machine/errors';
import { offsetOf, spaceOf, type Location } from '../../machine/location';
import { WATCH_READ, WATCH_WRITE } from '../../machine/probe';
import type { HistoryQuery } from '../history/history-index';
import type { Debuggee, Target } from '../target';
import { BREAKPOINT } from '../execution/traps';
import { HitCounter } from './hit-counter';
import { Resolver, type BreakpointRequest, type Site } from './resolve';
import { Trigger } from './trigger';

const WATCH_BITS = { read: WATCH_READ, write: WATCH_WRITE, readWrite: WATCH_READ | WATCH_WRITE };

export interface Breakpoint {
  readonly id: number;
  request: BreakpointRequest;
  /** Why it is not verified. */
  problem?: string;
  line?: number;
  armed: readonly Armed[];
  counter?: HitCounter;
}

/** A breakpoint at one of its sites. */
export interface Armed extends Site {
  readonly breakpoint: Breakpoint;
  readonly trigger: Trigger;
}

const NONE: readonly Armed[] = [];

/** All the breakpoints, in groups that are each replaced whole. They outlive a restart. */
export class Breakpoints {
  resolver: Resolver | undefined;
  private target: Target | undefined;
  private readonly groups = new Map<string, Breakpoint[]>();
  private code: Map<Location, Armed[]>[] = [];
  private data: Armed[] = [];
  private nextId = 1;

  get all(): Breakpoint[] {
    return [...this.groups.values()].flat();
  }

  attach(target: Target): void {
    this.target = target;
    this.resolver = new Resolver(target);
    this.code = [];
    for (const { banks } of target.debuggees) banks.onMove = () => this.followVariables();
    for (const breakpoint of this.all) this.bind(breakpoint);
    this.install();
  }

  /** A request that has not changed keeps its id and its hit count. */
  set(group: string, requests: readonly BreakpointRequest[]): Breakpoint[] {
    const old = new Map(this.groups.get(group)?.map((each) => [JSON.stringify(each.request), each]));
    const breakpoints = requests.map((request) => {
      const key = JSON.stringify(request);
      const kept = old.get(key);
      old.delete(key);
      return kept ?? this.bind({ id: this.nextId++, request, armed: [] });
    });
    this.groups.set(group, breakpoints);
    this.install();
    return breakpoints;
  }

  /** For a new build, before it is attached. They keep their ids. */
  rewrite(change: (request: BreakpointRequest) => BreakpointRequest): void {
    for (const breakpoint of this.all) breakpoint.request = change(breakpoint.request);
  }

  inGroup(group: string): readonly Breakpoint[] {
    return this.groups.get(group) ?? [];
  }

  at(debuggee: Debuggee, location: Location): readonly Armed[] {
    return this.code[debuggee.index].get(location) ?? NONE;
  }

  watching(debuggee: Debuggee, location: Location, access: 'read' | 'write'): Armed[] {
    return this.data.filter(({ debuggee: owner, location: start, length = 1, breakpoint: { request } }) => {
      if (request.kind !== 'data' || owner !== debuggee) return false;
      return location >= start && location < start + length && (WATCH_BITS[request.access] & WATCH_BITS[access]) !== 0;
    });
  }

  /** What a search of the past must look for. Undefined if reads are watched, since the history does not index reads. */
  get query(): HistoryQuery | undefined {
    if (this.data.some(({ breakpoint: { request } }) => request.kind === 'data' && request.access !== 'write'))
      return undefined;
    return {
      executes: (debuggee, location) => this.at(debuggee, location).length > 0,
      writes: this.data.map(({ debuggee, location, length = 1 }) => ({ debuggee, location, length })),
    };
  }

  forgetHitsAfter(moment: number, replay: (from: number) => void): void {
    for (const { counter } of this.all) counter?.forgetAfter(moment, replay);
  }

  private followVariables(): void {
    for (const breakpoint of this.all) {
      const { request, counter } = breakpoint;
      if (request.kind === 'data' && request.variable !== undefined) this.bind(breakpoint).counter = counter;
    }
    this.install();
  }

  private bind(breakpoint: Breakpoint): Breakpoint {
    const { request } = breakpoint;
    Object.assign(breakpoint, { problem: undefined, line: undefined, armed: [] });
    try {
      if (!this.resolver) throw new InputError('The program has not been launched yet.');
      const { sites, line } = this.resolver.resolve(request);
      breakpoint.line = line;
      breakpoint.counter = request.hitCondition?.trim() ? new HitCounter(request.hitCondition) : undefined;
      breakpoint.armed = sites.map((site) => {
        const { debuggee, location } = site;
        const code = request.kind === 'data' ? debuggee.home : location;
        return { ...site, breakpoint, trigger: new Trigger(request, debuggee, code, request.kind === 'data') };
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      breakpoint.problem = error.message;
    }
    return breakpoint;
  }

  private install(): void {
    const armed = this.all.flatMap((breakpoint) => breakpoint.armed);
    this.data = armed.filter(({ breakpoint }) => breakpoint.request.kind === 'data');
    this.code = (this.target?.debuggees ?? []).map((debuggee) => {
      for (const location of this.code[debuggee.index]?.keys() ?? []) debuggee.traps.set(location, BREAKPOINT, false);
      const byLocation = new Map<Location, Armed[]>();
      let watches: Uint8Array[] | undefined;
      for (const each of armed.filter((candidate) => candidate.debuggee === debuggee)) {
        const { location, length = 1, breakpoint } = each;
        const { request } = breakpoint;
        if (request.kind === 'data') {
          watches ??= debuggee.machine.description.spaces.map(({ size }) => new Uint8Array(size));
          const flags = watches[spaceOf(location)].subarray(offsetOf(location), offsetOf(location) + length);
          flags.forEach((bits, at) => (flags[at] = bits | WATCH_BITS[request.access]));
        } else {
          byLocation.set(location, [...(byLocation.get(location) ?? []), each]);
          debuggee.traps.set(location, BREAKPOINT, true);
        }
      }
      debuggee.machine.probe.watches = watches;
      return byLocation;
    });
  }
}
