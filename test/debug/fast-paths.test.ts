// Each fast path against the plain way, which stops after every step.
import assert from 'node:assert/strict';
import { mock } from 'node:test';
import fc from 'fast-check';
import { WATCHED_VIEW } from '../../core/chips/vms/cpu/memory-map';
import { VmsMachine } from '../../core/chips/vms/machine';
import { RAM0, RAM1, SFR, XRAM } from '../../core/chips/vms/spaces';
import { Breakpoints } from '../../core/debug/breakpoints/breakpoints';
import type { Access, BreakpointRequest } from '../../core/debug/breakpoints/resolve';
import type { Qualifiers } from '../../core/debug/breakpoints/trigger';
import type { Debugger } from '../../core/debug/debugger';
import { compile } from '../../core/debug/expression/compile';
import { Profiler, type CallNode } from '../../core/debug/profile/profiler';
import { replayObserved, replayWrites } from '../../core/debug/history/replays';
import type { Stop } from '../../core/debug/stop';
import { locationText } from '../../core/machine/description';
import { locate } from '../../core/machine/location';
import { fuzz } from '../support/fuzz';
import { RANDOM_SOURCES } from '../support/random-programs';
import { wildVmsSource } from '../support/random-vms';
import { debuggerOn, digestOf, finish, runFor } from '../support/test-debugger';
import { TestMachine } from '../support/test-machine';
import { startTimer, vmsProgram } from '../support/vms-program';

const CYCLES = 3000;

/** No burst goes past a trap, a watched access or a write to a device, a VMS has no views, and no stretch of the past is leapt over. */
function makePlain({ target, rewinder }: Debugger) {
  for (const machine of target.rig.units) {
    const { probe } = machine;
    if (machine instanceof VmsMachine) {
      Object.defineProperty(machine['bus'], 'view', { get: () => WATCHED_VIEW, set: () => undefined });
      Object.assign(machine['devices'], { limitBurst: () => machine.clock.endBurst(), changesOnlyInce: () => false });
    }
    for (const hook of ['passes', 'dismisses'])
      Object.defineProperty(probe, hook, { get: () => () => false, set: () => undefined });
  }
  rewinder.historyIndex.spansMatching = () => [{ from: 0, to: Infinity }];
}

/** In short runs, since the program may change its clock. */
function runOn(debug: Debugger, cycles: number) {
  const { rig } = debug.target;
  let stop: Stop = { reason: 'step', unit: 0 };
  for (const end = rig.cycles + cycles; rig.cycles < end && stop.reason === 'step';) {
    stop = finish(debug.run(undefined, rig.moment + rig.spanOf(Math.min(end - rig.cycles, 200))));
  }
  return stop;
}

const CONDITIONS = ['0', 'cycles % 7 == 0', 'cycles % 500 < 3', '1 / (cycles % 97) == 2'];
/** The VMS's core tests some of these by itself. On another machine they do not bind. */
const ON_CELLS = ['acc % 16 == 3', 'b > 200', 'acc == b', '9 / acc == 1', 'psw & 1', 't0l < 9', 'c && c < 99'];

const qualifiers = fc.record({
  condition: fc.option(fc.constantFrom(...CONDITIONS, ...ON_CELLS), { nil: undefined }),
  hitCondition: fc.option(fc.constantFrom('3', '% 20', '> 90', '99999'), { nil: undefined }),
});
const plan = fc.record({
  breakpoints: fc.array(fc.tuple(fc.nat(CYCLES / 4), fc.boolean(), qualifiers), { minLength: 1, maxLength: 3 }),
  moves: fc.array(fc.constantFrom('on', 'on', 'far', 'back', 'back', 'reset'), { minLength: 6, maxLength: 14 }),
});

/** One way and then the other. */
function both<Result>(source: string, machine: string, use: (debug: Debugger) => Result) {
  return [false, true].map((isPlain) => {
    const debug = debuggerOn(TestMachine.fromSource(source, { machine }), { segmentCycles: 100 });
    if (isPlain) makePlain(debug);
    return use(debug);
  });
}

function treeOf({ name, costs, children }: CallNode): unknown {
  return [name, [...costs], Array.from(children.values(), treeOf)];
}

for (const [machine, sources] of RANDOM_SOURCES) {
  describe(`the debugger's fast paths on the ${machine}`, () => {
    it('stop at the same moments, forwards and backwards', () => {
      const property = fc.property(sources, plan, (source, { breakpoints, moves }) => {
        const [fast, plain] = both(source, machine, (debug) => {
          const { rig, debuggees } = debug.target;
          const [debuggee] = debuggees;
          const requests = breakpoints.map(([cycles, isData, rest]): BreakpointRequest => {
            runOn(debug, cycles);
            const { pc, description } = debuggee.machine;
            const location = isData ? debuggee.machine.dataLocation(0x10 + (cycles % 3), pc) : undefined;
            if (location === undefined) return { kind: 'function', name: locationText(description, pc), ...rest };
            return { kind: 'data', unit: 0, location, length: 1, access: 'write', ...rest };
          });
          debug.breakpoints.set('all', requests);
          let stop: Stop = debug.stop;
          return moves.map((move) => {
            if (move === 'reset') debug.input(debuggee.index, { kind: 'reset' });
            else
              stop =
                move === 'back' ? finish(debug.rewinder.reverse(stop)) : runOn(debug, move === 'far' ? CYCLES : 150);
            return [stop, rig.moment, digestOf(rig)];
          });
        });
        assert.deepEqual(fast, plain);
      });
      fc.assert(property, { ...fuzz(machine === 'vms' ? 20 : 4), endOnFailure: true });
    });

    it('charge each instruction the same in a profile', () => {
      const property = fc.property(machine === 'vms' ? wildVmsSource : sources, (source) => {
        const [fast, plain] = both(source, machine, (debug) => {
          const start = debug.target.rig.moment;
          runOn(debug, CYCLES);
          const profiler = new Profiler(debug.target);
          finish(replayObserved(debug, profiler, start));
          return treeOf(profiler.profiles[0].root);
        });
        assert.deepEqual(fast, plain);
      });
      fc.assert(property, { ...fuzz(machine === 'vms' ? 6 : 3), endOnFailure: true });
    });
  });
}

describe("the VMS's fast paths, on games that use every instruction and bank", () => {
  const PLACES = [RAM0, RAM1]
    .flatMap((space) => [0, 0x10, 0x11, 0x12].map((offset) => locate(space, offset)))
    .concat(
      locate(RAM0, 0x80),
      locate(XRAM, 0),
      locate(XRAM, 0x80),
      locate(XRAM, 0x9a),
      locate(SFR, 2),
      ...[0x10, 0x25, 0x4c, 0x64, 0x65].map((offset) => locate(SFR, offset)),
    );
  const ON_VARIABLES = [
    'first == 1',
    'second & 4',
    'third % 8 == 0',
    'first == second',
    'first + b == 9',
    'b < 20 && first == 3',
    'first + second + third == 7',
    'vrmad1 == 5',
    'cy',
    '@r0 == 1',
  ];
  const check = (property: fc.IProperty<unknown[]>, runs: number) =>
    fc.assert(property, { ...fuzz(runs), endOnFailure: true });

  it('compute the same', () => {
    const property = fc.property(wildVmsSource, (source) => {
      const [fast, plain] = both(source, 'vms', (debug) =>
        [300, CYCLES].map((cycles) => [runOn(debug, cycles), digestOf(debug.target.rig)]),
      );
      assert.deepEqual(fast, plain);
    });
    check(property, 20);
  });

  it('stop at the same hits', () => {
    const site = fc.oneof(
      fc.record({ cycles: fc.nat(300), condition: fc.constantFrom(...ON_CELLS, ...ON_VARIABLES) }),
      fc.record({
        location: fc.constantFrom(...PLACES),
        access: fc.constantFrom('read', 'write', 'readWrite'),
        condition: fc.constantFrom('new & 1', 'new > old', 'acc & 1'),
        hitCondition: fc.constantFrom(undefined, '% 3'),
      }),
    );
    const property = fc.property(wildVmsSource, fc.array(site, { minLength: 4, maxLength: 8 }), (source, sites) => {
      const [fast, plain] = both(source, 'vms', (debug) => {
        const { rig, debuggees } = debug.target;
        const requests = sites.map((site): BreakpointRequest => {
          if ('location' in site) return { kind: 'data', unit: 0, length: 1, ...site };
          runOn(debug, site.cycles);
          return { kind: 'instruction', unit: 0, location: debuggees[0].machine.pc, condition: site.condition };
        });
        return [...requests.map((request) => [request]), requests].flatMap((some) => {
          debug.breakpoints.set('all', some);
          return Array.from({ length: 4 }, () => [runOn(debug, 400), rig.moment]);
        });
      });
      assert.deepEqual(fast, plain);
    });
    check(property, 12);
  });

  it('stop at the same hits in a tight loop, whatever else has a breakpoint there', () => {
    const source = vmsProgram(
      `${startTimer(250)}\nloop: add #7\nnext: inc first\n push b\n pop b\n ld second\n dec acc\n st second\n bnz loop\n not1 psw,1\n br loop`,
      { top: 'first = $10\nsecond = $11' },
    );
    const on = (name: string, condition: string): BreakpointRequest => ({ kind: 'function', name, condition });
    const alone = ['psw & 1', 't0l > 240', 'first == second', 'first == 9 && acc & 1', 'second == 3 || b'];
    const watch = (location: number, access: Access, condition: string): BreakpointRequest => ({
      kind: 'data',
      unit: 0,
      location,
      length: 1,
      access,
      condition,
    });
    const sets = [
      ...alone.map((condition) => [on('loop', condition)]),
      [on('loop', 'b == 99'), on('next', 'first % 64 == 9')],
      [on('loop', 'b == 99'), on('loop', 'first % 64 == 9')],
      [watch(locate(RAM1, 0x10), 'read', 'new == 99')],
      [watch(locate(RAM1, 0x11), 'read', '0'), watch(locate(RAM1, 0x11), 'write', 'new == 99')],
      [watch(locate(RAM0, 0x10), 'write', 'new & 1'), watch(locate(RAM0, 0x80), 'write', '1')],
    ];
    for (const requests of sets) {
      const [fast, plain] = both(source, 'vms', (debug) => {
        debug.breakpoints.set('all', requests);
        return Array.from({ length: 8 }, () => [runOn(debug, 1000), debug.target.rig.moment]);
      });
      assert.deepEqual(fast, plain);
      assert.match(JSON.stringify(plain), /breakpoint/, JSON.stringify(requests));
    }
  });

  it('see each change of a polled register or a bank at the same cycle, also after going back', () => {
    const loops = [
      'mov #$9b,t1lr/mov #$40,t1cnt/wait: inc first/bn t1cnt,1,wait',
      'mov #$fd,t1hr/mov #$e0,t1cnt/wait: inc first/bn t1cnt,3,wait/clr1 t1cnt,3',
      'mov #$fb,t0prr/mov #$d3,t0hr/mov #$80,t0cnt/wait: inc first/ld t0cnt/bn acc,3,wait',
      'clr1 btcr,3/wait: inc first/bn btcr,3,wait',
      'mov #$e9,t0prr/mov #$40,t0cnt/ld t0l/wait: inc first/be t0l,wait',
      'ld p3/st first/not1 p3,0/mov #1,p3ddr/wait: add p3/add p7',
      'not1 xbnk,0/wait: add $180/inc $180/not1 psw,1/inc first/ld $180/inc vrmad2/add vrmad2/add psw',
    ];
    for (const loop of loops) {
      const source = vmsProgram(` ${loop}/add second/rol/st second/br main`.replaceAll('/', '\n '), {
        top: 'first = $10\nsecond = $11',
      });
      const [fast, plain] = both(source, 'vms', (session) => {
        const { rig } = session.target;
        const digests = [0.02, 0.03].map((seconds) => (runFor(session, seconds), digestOf(rig)));
        session.breakpoints.set('all', [{ kind: 'function', name: 'wait', condition: '(first + second) % 16 == 3' }]);
        const back = [finish(session.rewinder.reverse(session.stop)), rig.moment, digestOf(rig)];
        return [digests, back, runFor(session, 0.05), rig.moment, digestOf(rig)];
      });
      assert.deepEqual(fast, plain, loop);
    }
  });

  it('find the same writes in the past', () => {
    const property = fc.property(wildVmsSource, (source) => {
      const [fast, plain] = both(source, 'vms', (debug) => {
        const { rig, debuggees } = debug.target;
        runOn(debug, 1000);
        // The views are filled afresh for a watch.
        debug.breakpoints.set('all', [
          { kind: 'data', unit: 0, location: locate(RAM1, 0x70), length: 1, access: 'write' },
        ]);
        runOn(debug, 1000);
        return PLACES.map((location) => {
          const moments: number[] = [];
          finish(replayWrites(debug, debuggees[0], { location, length: 1 }, () => moments.push(rig.moment)));
          return moments;
        });
      });
      assert.deepEqual(fast, plain);
    });
    check(property, 6);
  });
});

describe('a breakpoint in a loop of one instruction', () => {
  const LOOP = `; pocket: machine=vms
turns = $10
rounds = $11
 mov #0,ie
 mov #0,btcr
 mov #$81,ocr
 mov #0,turns
 mov #0,rounds
wait: dbnz turns,wait
 inc rounds
 br wait
`;

  /** Each stop's hit, counted from 1, but for whole multiples of 65,536. */
  function stopsOf(qualifiers: Qualifiers, count: number) {
    const debug = debuggerOn(TestMachine.fromSource(LOOP));
    const { rig, debuggees } = debug.target;
    const read = (name: string) => compile(name, debuggees[0]).value();
    debug.breakpoints.set('all', [{ kind: 'function', name: 'wait', ...qualifiers }]);
    return Array.from({ length: count }, () => {
      assert.equal(finish(debug.run(undefined, rig.moment + 9 * rig.momentsPerSecond)).reason, 'function breakpoint');
      return 256 * read('rounds') + (-read('turns') & 0xff) + 1;
    });
  }

  it('stops when a condition on one variable comes true, whether that changes seldom or at each hit', () => {
    assert.deepEqual(stopsOf({ condition: 'rounds == 200' }, 2), [51_201, 51_202]);
    assert.deepEqual(stopsOf({ condition: 'turns == 1 || turns == 3' }, 4), [254, 256, 510, 512]);
    assert.deepEqual(stopsOf({ condition: 'turns == 1 && rounds > 2' }, 2), [1024, 1280]);
    assert.deepEqual(stopsOf({ condition: 'turns == 1', hitCondition: '% 3' }, 2), [768, 1536]);
  });

  it('stops when a condition on two variables comes true, before and after all their values have been seen', () => {
    for (const condition of [
      'turns * 256 + rounds == $307',
      'rounds * 256 + turns == $703',
      'rounds == 7 && turns == 3',
    ])
      assert.deepEqual(stopsOf({ condition }, 3), [2046, 2046, 2046], condition);
    assert.deepEqual(stopsOf({ condition: 'rounds * 0 + turns == 3' }, 3), [254, 510, 766]);
    assert.deepEqual(stopsOf({ condition: 'turns + rounds == 509', hitCondition: '> 2' }, 2), [65_026, 65_283]);
  });

  it('stays in the core for most hits, once a condition has been false for their values', () => {
    for (const condition of ['rounds == 256', 'turns + rounds == 999']) {
      const session = debuggerOn(TestMachine.fromSource(LOOP));
      session.breakpoints.set('all', [{ kind: 'function', name: 'wait', condition }]);
      runFor(session, 1);
      const entries = mock.method((session.target.rig.units[0] as VmsMachine)['cpu'], 'core' as never);
      runFor(session, 0.1);
      assert(entries.mock.callCount() < 1000, `${condition}: ${entries.mock.callCount()} entries for 7,000 hits`);
    }
  });

  it('goes on from the right count when an input in the past starts a new future', () => {
    const debug = debuggerOn(TestMachine.fromSource(LOOP));
    const { rig, debuggees } = debug.target;
    const hit = () => compile('256 * rounds + (-turns & 255) + 1', debuggees[0]).value();
    debug.breakpoints.set('all', [{ kind: 'function', name: 'wait', hitCondition: '% 130000' }]);
    for (const [share, expected] of [
      [0.9, 130_000],
      [1, 130_000],
      [0.7, 260_000],
      [1, 260_000],
    ]) {
      runFor(debug, 9);
      assert.equal(hit(), expected % 65_536);
      finish(debug.seek(rig.seconds * share));
      debug.input(0, { kind: 'register', name: 'C', value: 1 });
    }
  });

  it('counts every hit, beyond those that are remembered too', () => {
    const hits = (hitCondition: string, ...expected: number[]) =>
      assert.deepEqual(
        stopsOf({ hitCondition }, expected.length),
        expected.map((hit) => hit % 65_536),
      );
    hits('150000', 150_000);
    hits('% 120001', 120_001, 240_002, 360_003);
    hits('> 200000', 200_001, 200_002);
    hits('>= 100001', 100_001, 100_002);
  });
});

describe('a data breakpoint that does not stop', () => {
  const SOURCE = '; pocket: machine=vms\ncount = $40\n mov #$81,ocr\nloop: inc count\n br loop\n';
  const location = locate(RAM1, 0x40);
  const request = { kind: 'data', unit: 0, location, length: 1, access: 'write' } as const;

  it("does not count the BIOS's clearing of memory as a hit", () => {
    const breakpoints = new Breakpoints();
    breakpoints.set('all', [{ ...request, hitCondition: '3' }]);
    const debug = debuggerOn(TestMachine.fromSource(SOURCE), {}, breakpoints);
    assert.match(runFor(debug, 1).text!, /0x02 → 0x03/);
  });

  it('does not hide a write from one whose variable has just turned out to be there', () => {
    const code = ' mov #$81,ocr\n clr1 psw,1\n mov #$f0,0\n inc @r0\n nop\n inc count\nrest: br rest\n';
    const debug = debuggerOn(TestMachine.fromSource(`; pocket: machine=vms\ncount = $f0\n${code}`));
    debug.breakpoints.set('all', [
      { ...request, location: locate(RAM0, 0xf0), condition: '0' },
      { ...request, variable: 'count' },
    ]);
    assert.match(runFor(debug, 0.01).text ?? '', /0x01 → 0x02/);
  });

  it('does not hide a write from the search for the last change', () => {
    const debug = debuggerOn(TestMachine.fromSource(SOURCE));
    const [debuggee] = debug.target.debuggees;
    debug.breakpoints.set('all', [{ ...request, condition: 'new == 200' }]);
    runFor(debug, 1);
    const write = finish(
      debug.rewinder.toLastWrite(debuggee, request, ({ before, value }) => (before ^ value) >= 0x80),
    );
    assert.deepEqual([write?.before, write?.value], [0x7f, 0x80]);
  });
});

describe('a search of the past', () => {
  it('replays little more than the stretch that holds its find, however often stretches have been joined', () => {
    const source =
      '; pocket: machine=vms\nonce = $40\n mov #0,ie\n mov #$81,ocr\n mov #1,once\nloop: inc $10\n br loop\n';
    const debug = debuggerOn(TestMachine.fromSource(source), { segmentCycles: 100 });
    const { rig, debuggees } = debug.target;
    for (let stretch = 0; stretch < 1000; stretch++) runOn(debug, 100);
    const location = debuggees[0].machine.dataLocation(0x40, debuggees[0].machine.pc)!;
    const [only, ...others] = debug.rewinder.historyIndex.spansMatching({
      executes: () => false,
      writes: [{ debuggee: debuggees[0], location, length: 1 }],
    });
    assert(others.length === 0 && only.to < rig.moment / 10);
    const write = finish(debug.rewinder.toLastWrite(debuggees[0], { location, length: 1 }, () => true));
    assert.deepEqual([write?.before, write?.value], [0, 1]);
  });
});
