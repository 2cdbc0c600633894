import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { decodeGame } from '../../../adapter/page/game';
import { filesOf, startGame } from '../../../adapter/page/start';
import { MACHINES } from '../../../core/chips/registry';
import { parseCalendarTime } from '../../../core/machine/calendar';
import { screenRows } from '../../../core/machine/glass';
import { Rig } from '../../../core/machine/rig';
import { ROOT } from '../../support/files';
import { backupsIn } from '../../support/visits';
import { shell } from '../cli/command';

const CLOCK = '1999-09-09T12:00:00';
const TALLY = readFileSync(join(ROOT, 'test/e2e/fixtures/tally/main.s'), 'utf8');
const TOY = join(ROOT, 'examples/sm5m2-starter/main.s');
const gameIn = (page: string) => decodeGame(/type="text\/plain">(.*?)</.exec(page)![1]);

/** The machine as the page has it: from the bundle with no assembler. */
function bundled(id: string) {
  const { chips } = JSON.parse(readFileSync(join(ROOT, 'dist/player.json'), 'utf8'));
  const { machines } = runInNewContext(`${readFileSync(join(ROOT, 'dist', chips[id]), 'utf8')};chip`, {
    TextDecoder,
    TextEncoder,
    atob,
    Uint8Array,
  });
  return (machines as typeof MACHINES).find(({ description }) => description.id === id)!;
}

describe('exporting a web page', () => {
  for (const {
    description: { id },
  } of MACHINES.filter(({ description }) => existsSync(join(ROOT, `examples/${description.id}-starter`)))) {
    it(`gives the ${id} the screen that run does, and the file that build does`, () => {
      const [sh, source] = [shell(), join(ROOT, `examples/${id}-starter/main.s`)];
      sh.ok('build -o game.html', source);
      const [game, definition, time] = [gameIn(sh.text('game.html')), bundled(id), parseCalendarTime(CLOCK)];
      const { machine } = startGame(game, definition, time);
      const rig = new Rig([machine]);
      while (rig.run(Math.round(0.7 * rig.momentsPerSecond)) !== undefined) machine.probe.events.length = 0;
      assert.deepEqual(screenRows(machine), sh.json(`run --seconds 0.7 --clock ${CLOCK}`, source).screen);
      const [[name, bytes]] = filesOf(game, definition, time);
      sh.ok(`build -o ${name}`, source);
      assert.deepEqual(bytes, sh.bytes(name));
    });
  }

  it("carries args, a key matrix and Inkscape's labels", () => {
    const sh = shell();
    const small = (name: string) => join(ROOT, 'test/chips/cases', name);
    const started = (id: string, ...words: string[]) => {
      sh.ok('build -o game.html', ...words);
      const { machine } = startGame(gameIn(sh.text('game.html')), bundled(id), parseCalendarTime(CLOCK));
      const rig = new Rig([machine]);
      for (const { name } of id === 'sm5m2' ? machine.description.buttons : []) machine.setButton(name, true);
      while (rig.run(rig.momentsPerSecond / 2) !== undefined) machine.probe.events.length = 0;
      return machine;
    };
    const echo = [small('echo.s'), '--args', 'HELLO'];
    assert.deepEqual(screenRows(started('pc-e500', ...echo)), JSON.parse(sh.ok('run -s 1 --json', ...echo)).screen);
    const toy = started('sm5m2', small('scan.s'), '--layout', small('matrix.svg'));
    assert.deepEqual(
      [0, 1].map((address) => toy.peek(toy.dataLocation(address, toy.pc)!)),
      [0, 4],
    );
    const { face } = started('sm5m2', small('scan.s'), '--layout', small('disc-inkscape.svg')).description;
    assert.match(face.artwork!, /data-part="seg1-com0"/);
  });

  it('stays under 400 KB with 64 KB that do not compress, and thousands of labels', () => {
    const noise = fc.sample(fc.noBias(fc.nat(255)), { seed: 1, numRuns: 0x10000 });
    const lines = Array.from(
      { length: 0x2000 },
      (_, at) => `row${at}: .byte ${noise.slice(at * 8, at * 8 + 8).join()}`,
    );
    const sh = shell({ 'main.s': `; pocket: machine=vms\n${lines.join('\n')}` });
    sh.ok('build main.s -o game.html');
    assert.ok(sh.bytes('game.html').length < 400_000, `${sh.bytes('game.html').length} bytes`);
    // With no instruction in the source, a card that is already there is told from the game by following its flow.
    const [game, vms, time] = [gameIn(sh.text('game.html')), bundled('vms'), parseCalendarTime(CLOCK)];
    const card = startGame(game, vms, time).storage!.image();
    assert.deepEqual(startGame(game, vms, time, card).storage!.image(), card);
  });

  it('holds no source, name, path or assembler', () => {
    const sh = shell({ 'private/main.s': TALLY.replaceAll('kept', 'secret_page') });
    sh.ok('build private/main.s -o game.html');
    const page = sh.text('game.html');
    assert.doesNotMatch(
      page + JSON.stringify(gameIn(page)),
      /secret_page|next_picture|private\/|pocket-test|bios\/main|is not defined|\.cnop/,
    );
    assert.equal(gameIn(page).title, 'Tally');
  });

  it('carries the mask options and the layout, without what a drawing program left in it', () => {
    const sh = shell({
      'toy.svg': `<!-- /home/me/notes --><svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9" inkscape:export-filename="/home/me/toy.png">
        <metadata>/home/me</metadata><image xlink:href='file:///home/me/photo.jpg'/><use href="#a"/><rect id="seg0-com0"/></svg>`,
    });
    sh.ok('build -o toy.html --layout toy.svg --divider-rate 2 --reset-on-p1', TOY);
    const { settings, artwork } = gameIn(sh.text('toy.html'));
    assert.deepEqual(settings, { dividerRate: 2, resetOnP1: true });
    assert.match(artwork!, /<use href="#a"\/><rect id="seg0-com0"\/>/);
    assert.doesNotMatch(artwork!, /home/);
  });

  it('carries the buttons that a comment names, and refuses one that the machine lacks', () => {
    const naming = (list: string) => `; pocket: buttons=${list} machine=vms\n${TALLY}`;
    const sh = shell({ 'main.s': naming('Left, right,a'), 'wrong.s': naming('left,rihgt') });
    assert.equal(sh.exits(0, 'build main.s -o game.html').stderr, '');
    assert.deepEqual(gameIn(sh.text('game.html')).buttons, ['left', 'right', 'a']);
    assert.match(sh.exits(1, 'build wrong.s -o game.html').stderr, /'rihgt', which is no button.*did you mean 'right'/);
  });

  it('refuses what would not play, and never writes over its layout', () => {
    const sh = shell({ 'main.s': TALLY, 'toy.html': '<svg viewBox="0 0 9 9"/>' });
    assert.match(sh.exits(1, 'build main.s -o game.html --watchdog').stderr, /does not apply to the machine 'vms'/);
    assert.match(sh.exits(1, 'build main.s -o game.html --rc-frequency 5').stderr, /must be from/);
    assert.match(sh.exits(2, 'build main.s -o game.html --bios main.s').stderr, /unknown option/);
    assert.match(sh.exits(1, 'build -o toy.html --layout toy.html', TOY).stderr, /it is an input/);
    assert.ok(!existsSync(join(sh.folder, 'game.html')));
  });

  it("replaces an earlier page without a word, and backs up one of the user's own", () => {
    const sh = shell({ 'main.s': TALLY });
    sh.ok('build main.s -o index.html');
    assert.equal(sh.exits(0, 'build main.s -o index.html --title Other').stderr, '');
    writeFileSync(join(sh.folder, 'index.html'), '<!doctype html>\n<p>My site');
    sh.ok('build main.s -o index.html');
    assert.equal(String(Buffer.from(backupsIn(sh.folder).at(-1)!)), '<!doctype html>\n<p>My site');
  });
});
