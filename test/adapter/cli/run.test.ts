import assert from 'node:assert/strict';
import { decode } from 'fast-png';
import { GifReader } from 'omggif';
import { pitchOf } from '../../support/test-machine';
import { saver } from '../../support/visits';
import { shell } from './command';

/** Lights four dots at the top left, stays on the quartz clock, and counts the presses of A. */
const COUNTER = `; pocket: machine=vms dialect=waterbear
presses = $10
        clr1 ie,7
        mov #$81,ocr
        mov #$f0,$180
        mov #$a3,ocr
up:     bp p3,4,up
        inc presses
down:   bn p3,4,down
        br up
`;
/** Reads three keys through the PC-E500's file services. */
const KEYS = `; pocket: machine=pc-e500
        org $be000
        pre_on
${[0, 1, 2].map((at) => `  mv ($d6),1\n  mv il,5\n  callf $fffe4\n  mv [${0xbe100 + at}],a`).join('\n')}
done:   jr done
`;
/** Sends back what its serial port receives. */
const ECHO = `; pocket: machine=sc62015
        org $1000
        pre_on
        mv (ucr),$68
wait:   test (usr),$20
        jrz wait
        mv a,(rxd)
        mv (txd),a
        jr wait
`;
const program = (...lines: string[]) => ['; pocket: machine=vms', ...lines.map((line) => `  ${line}`), ''].join('\n');

describe('pocket-debug run', () => {
  const { ok, json, exits, bytes, text } = shell({
    'main.s': COUNTER,
    'saver.s': saver(),
    'careless.s': program('nop', 'set1 vccr,7', 'br *'),
    'keys.s': KEYS,
    'echo.s': ECHO,
    'lost.s': program('change $0123'),
    // Timer 1 divides the quartz clock's 5461.3 cycles a second by 10.
    'tone.s': program('clr1 ie,7', 'mov #246,t1lr', 'mov #251,t1lc', 'clr1 p1,7', 'mov #$50,t1cnt', 'br *'),
  });

  it('prints JSON, counting from the start of the program', () => {
    const result = json('run main.s --seconds 10 --press a@1.5+0.2 --press A@3+1 --press a@3.2 --dump ram1');
    assert.deepEqual([result.machine, result.seconds, result.registers.OCR], ['vms', 10, 0xa3]);
    assert(Math.abs(result.cycles - (10 * 32768) / 6) < 10, result.cycles);
    assert.deepEqual([result.screen.length, result.screen[0]], [32, '####'.padEnd(48, '.')]);
    assert.equal(result.memory.ram1, `${'00'.repeat(16)}02`.padEnd(512, '0'));
  });

  it('draws the screen and dumps memory', () => {
    const output = ok('run main.s -s 1 --press a@0.5 --dump ram1 --battery 2');
    assert.match(output, /^│▀▀▀▀ {44}│$/m);
    assert.match(output, /^10 {2}01 00 .*\n20 .*\n\*\nF0 /m);
    assert.match(output, /days at 2 h a day/);
  });

  it('stops on entry', () => {
    const { seconds, cycles, registers } = json('run main.s --stop-on-entry');
    assert.deepEqual([seconds, cycles, registers.PC, registers.SP], [0, 0, 0, 0x7f]);
  });

  it('drives a linked unit', () => {
    const { memory, linked } = json('run main.s --link main.s -s 1 --press 2:a@0.5 --dump ram1');
    assert.deepEqual([memory.ram1.slice(32, 34), linked.memory.ram1.slice(32, 34)], ['00', '01']);
  });

  it('types on a keyboard', () => {
    const codes = [0x51, 0x3f, 0x0d].map((code, at) => `--expect memory[${0xbe100 + at}]==${code}`);
    ok(`run keys.s -s 3 --type Q?\\n ${codes.join(' ')}`);
  });

  it('talks to a serial port, and shows its text as text', () => {
    assert.equal(json('run echo.s -s 2 --send hi\\n').output, 'hi\n');
    assert.match(ok('run echo.s -s 2 --send', 'one\r\n\x1b[2J'), /^one\n\\x1B\[2J\n/);
  });

  it('reports cautions with their lines, unless they are silenced', () => {
    const [{ rule, file, line }] = json('run careless.s -s 0.01').cautions;
    assert.deepEqual([rule, file, line], ['write-only-register', 'careless.s', 3]);
    assert.match(exits(0, 'run careless.s -s 0.01').stderr, /^careless.s:3:1: warning: .*\[write-only-register\]$/m);
    assert.equal(exits(0, 'run careless.s -s 0.01 --silence write-only-register').stderr, '');
  });

  it('ends with 1 at a fault', () => {
    const { stdout, stderr } = exits(1, 'run lost.s -s 5 --json');
    assert.match(stderr, /^lost.s:2:1: error: .*0123/);
    assert(JSON.parse(stdout).seconds < 0.1);
  });

  it('sets the exit code by --expect', () => {
    ok('run main.s -s 1 --press a@0.5 --expect presses==1 --expect SP==0x7f');
    assert.match(exits(1, 'run main.s -s 1 --expect presses==1').stderr, /expected presses==1/);
  });

  it('logs calls into the BIOS', () => {
    assert.match(
      ok('run saver.s -s 1 --trace-bios'),
      /saver.s:\d+ to ROM 0120[^]*flash 0125[^]*ROM 0100[^]*flash 0105/,
    );
  });

  it('writes pictures, sound, a profile and coverage', () => {
    ok('run main.s -s 2 --png a.png --gif a.gif --profile a.cpuprofile --coverage a.lcov');
    const { width, height, data } = decode(bytes('a.png'));
    assert.deepEqual([width, height, data[31 * 3] < 64, data[32 * 3] < 64], [384, 295, true, false]);
    const gif = new GifReader(bytes('a.gif'));
    const delays = Array.from({ length: gif.numFrames() }, (_, index) => gif.frameInfo(index).delay);
    assert.equal(
      delays.reduce((sum, delay) => sum + delay),
      200,
    );
    assert.match(text('a.cpuprofile'), /"functionName":"up"/);
    assert.match(text('a.lcov'), /^DA:6,1\nDA:7,\d\d+\nDA:8,0$/m);

    ok('run tone.s -s 2 --wav a.wav');
    const samples = new Int16Array(bytes('a.wav').slice(44).buffer);
    assert(Math.abs(samples.length - 96000) < 50);
    assert.equal(Buffer.from(bytes('a.wav')).readUInt32LE(40), samples.byteLength);
    assert.equal(Math.round(pitchOf(samples.subarray(24000))), 546);
  });

  it('replays a recording, and goes on from a saved state', () => {
    const first = json(
      'run main.s -s 2 --press a@0.5 --press a@1 --dump ram0 --dump ram1 --record in.json --save-state state.json',
    );
    assert.deepEqual({ ...json('run main.s --replay in.json --dump ram0 --dump ram1'), seconds: 2 }, first);
    ok('run main.s --load-state state.json -s 1 --press a@0.5 --expect presses==3');
    assert.match(exits(0, 'run saver.s --load-state state.json -s 1').stderr, /runs the build that it holds/);
  });

  it('names what is wrong before it runs', () => {
    const failures = {
      '': /say how long/,
      '-s soon': /must be a number/,
      '-s 1 --press a': /name@start/,
      '-s 1 --press x@1': /no button 'x'/,
      '-s 1 --dump ram9': /no memory space 'ram9'/,
      '-s 1 --boot later': /'boot' cannot be "later"/,
      '-s 1 --type hello': /needs a keyboard/,
      '-s 9999999 --expect preses': /did you mean 'presses'/,
    };
    for (const [line, message] of Object.entries(failures))
      assert.match(exits(2, `run main.s ${line}`).stderr, message);
    assert.match(exits(1, 'run main.s -s 9999999 --png main.s').stderr, /it is an input/);
    assert.match(exits(1, 'run main.s -s 9999999 --card new --gif new').stderr, /two outputs/);
  });
});
