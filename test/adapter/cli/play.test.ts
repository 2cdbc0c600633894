import assert from 'node:assert/strict';
import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { eventually } from '../../e2e/support/waiting';
import { CLI, ROOT } from '../../support/files';
import { shell } from './command';

const TALLY = readFileSync(join(ROOT, 'test/e2e/fixtures/tally/main.s'), 'utf8');
/** The VMS's buttons, as bits of port 3. */
const [UP, DOWN, LEFT, RIGHT, A] = [1, 2, 4, 8, 16];
const REPORTS_RELEASES = '\x1b[?15u';
const TAKEN_AND_GIVEN_BACK = ['?25l', '?1004h', '>15u', '<u', '?1004l', '?25h'];

describe('play', () => {
  it('ends by itself when its input is not a terminal, and prints no escapes', () => {
    const { stdout } = shell({ 'main.s': TALLY }).exits(0, 'play main.s --speed 20');
    assert.match(stdout, /^┌─{48}┐\n(│.{48}│\n){16}└/);
    assert.ok(!stdout.includes('\x1b'));
  });

  it("draws the shapes of a layout's segments, and nothing else of it", () => {
    const source =
      '; pocket: machine=em73880\n LDIA #1000B\n OUTA P27\n LDIA #1\n STA 20H\nstay: LBR stay\n LBR stay\n';
    const layout = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 100"><rect width="400" height="20"/>
      <rect id="seg0-com0" x="44" y="40" width="156" height="16"/><rect id="seg1-com0" x="200" y="40" width="156" height="16"/></svg>`;
    const { stdout } = shell({ 'main.s': source, 'layout.svg': layout }).exits(0, 'play main.s -s 1 --speed 20');
    assert.match(stdout, /^┌─{78}┐\n(│⣿{39}⠀{39}│\n){2}└/);
  });

  it('is what npm start falls back on', () => {
    const env = { ...process.env, PATH: '', DISPLAY: '', WAYLAND_DISPLAY: '', WSL_DISTRO_NAME: '' };
    const { status, stdout } = spawnSync(process.execPath, ['scripts/start.mjs'], { cwd: ROOT, env, encoding: 'utf8' });
    assert.equal(status, 0);
    assert.match(stdout, /█/);
  }).timeout(60_000);

  // The pseudo-terminal is that of util-linux's `script`.
  (process.platform === 'linux' ? describe : describe.skip)('in a terminal', function () {
    this.timeout(90_000);
    let child: ChildProcess;
    afterEach(() => void child.kill('SIGKILL'));

    async function play(args = 'main.s', sh = shell({ 'main.s': TALLY })) {
      const command = `sh -c 'echo pid $$; exec "$NODE" "$CLI" play ${args}'`;
      const line = `stty cols 130 rows 40; tty; stty -g; ${command}; echo status $?; stty -g`;
      const env = { PATH: process.env.PATH, TERM: 'xterm', SHELL: '/bin/sh', NODE: process.execPath, CLI };
      child = spawn('script', ['-qfc', line, '/dev/null'], { cwd: sh.folder, env });
      const closed = once(child, 'close');
      let output = '';
      child.stdout!.setEncoding('utf8').on('data', (text) => (output += text));
      await eventually(() => assert.match(output, /\[Ctrl-C\] Quit/));
      const [device, modes] = output.split('\r\n');
      /** The first two rows of dots of each picture so far, as the tally and the buttons. */
      const pictures = (unit = 0) =>
        Array.from(output.matchAll(/┐.*\r\n(│.*)\r\n/g), ([, row]) => {
          const cells = [...row.slice(1 + 51 * unit, 9 + 51 * unit)];
          return ['▀█', '▄█'].map((dark) => cells.reduce((sum, cell) => sum * 2 + Number(dark.includes(cell)), 0));
        });
      return {
        sh,
        pictures,
        output: () => output,
        type: (text: string) => child.stdin!.write(text),
        signal: (name: string) => process.kill(Number(/pid (\d+)/.exec(output)![1]), name),
        isRestored: () => spawnSync('stty', ['-g', '-F', device], { encoding: 'utf8' }).stdout.trim() === modes,
        shows: (presses: number, buttons = 0, unit = 0) =>
          eventually(() => assert.deepEqual(pictures(unit).at(-1), [presses, buttons])),
        async ends(status: number) {
          await closed;
          assert.ok(output.endsWith(`status ${status}\r\n${modes}\r\n`), output.slice(-300));
          const switches = output
            .split('\x1b[')
            .flatMap((rest) => TAKEN_AND_GIVEN_BACK.filter((each) => rest.startsWith(each)));
          assert.deepEqual(switches.slice(-6), TAKEN_AND_GIVEN_BACK);
        },
      };
    }

    it('shows its keys, holds a button briefly for each key, and keeps the card on Ctrl-C', async () => {
      const game = await play('main.s --card my.vmu');
      assert.match(game.output(), /\[↑↓←→\] {2}\[A\] A {2}\[B\] B {2}\[M\] MODE/);
      for (const [keys, button] of [
        ['\x1b[A', UP],
        ['\x1b[B', DOWN],
        ['\x1bOD', LEFT],
        ['\x1b[C', RIGHT],
      ] as const) {
        await eventually(() => {
          game.type(keys);
          assert.deepEqual(game.pictures().at(-1), [0, button]);
        });
        await game.shows(0);
      }
      game.type('z');
      await game.shows(1);
      game.type('\x03');
      await game.ends(0);
      game.sh.ok('run main.s --card my.vmu --seconds 0.5 --expect presses==1');
    });

    it('holds a button until its release, where the terminal reports that, or until the focus goes', async () => {
      const game = await play();
      game.type(`${REPORTS_RELEASES}\x1b[D`);
      await game.shows(0, LEFT);
      game.type('\x1b[97u');
      await game.shows(1, LEFT | A);
      await delay(500);
      await game.shows(1, LEFT | A);
      game.type('\x1b[97;1:3u');
      await game.shows(1, LEFT);
      game.type('\x1b[O');
      await game.shows(1);
      game.type('\x1b[57442;5u\x1b[99;5u');
      await game.ends(0);
    });

    it('turns to the linked unit on Tab', async () => {
      const game = await play('main.s --link main.s');
      game.type(`${REPORTS_RELEASES}\x1b[9u\x1b[A`);
      await game.shows(0, UP, 1);
      await game.shows(0, 0, 0);
      game.type('\x03');
      await game.ends(0);
    });

    for (const [name, status] of Object.entries({ SIGHUP: 129, SIGINT: 130, SIGQUIT: 131, SIGTERM: 143 })) {
      it(`gives the terminal back on ${name}`, async () => {
        const game = await play();
        game.signal(name);
        await game.ends(status);
      });
    }

    it('gives the terminal back while it is suspended', async () => {
      const game = await play();
      assert.ok(!game.isRestored());
      game.signal('SIGTSTP');
      await eventually(() => assert.ok(game.isRestored()));
      await eventually(() => {
        game.signal('SIGCONT');
        assert.ok(!game.isRestored());
      });
      game.type('\x03');
      await game.ends(0);
    });

    it('gives the terminal back when its time is up', async () => {
      await (await play('main.s --seconds 1')).ends(0);
    });
  });
});
