import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { example, type } from '../support/starter';
import { TestClient } from '../support/test-client';
import { vmsProgram } from '../support/vms-program';

/** Runs to the line `done`, asks for an origin, and gives the line where that ends and what was said. */
async function originIn(source: string, command: string, before = '') {
  const client = await TestClient.stoppedAt('done', source);
  if (before) await client.console(before);
  const said = client.output.length;
  await client.until(() => client.console(command));
  return { place: await client.where(), text: client.output.slice(said), client };
}
const vms = (lines: string) => vmsProgram(`${lines}\n br * ; @done`, { top: 'first = $10\nsecond = $11\nthird = $12' });

describe('the origin of a value', () => {
  it('goes through loads, stores, the stack and work RAM, and lists each hop', async () => {
    const { place, text } = await originIn(
      vms(` mov #$10,vsel\n mov #0,vrmad2\n mov #6,acc\n add #1\n st first ; @made\n push first\n pop b\n mov #9,acc\n xch b
        mov #3,vrmad1\n st vtrbf\n mov #0,acc\n mov #3,vrmad1\n mov #third,0\n ld vtrbf\n st @r0`),
      'origin third',
    );
    assert.equal(place, 'made');
    const hops = [...text.matchAll(/s {2}(\S+?)(?: =|: \w+ →) 0x07 +(from \S+|by \w+)/g)].map(
      ([, to, from]) => `${to} ${from}`,
    );
    assert.deepEqual(hops, [
      'third from ACC',
      'ACC from wram[0x003]',
      'wram[0x003] from ACC',
      'ACC from B',
      'B from ram0[0x80]',
      'ram0[0x80] from first',
      'first from ACC',
      'ACC by add',
    ]);
    assert.match(text, /^> .* first: 0x00 → 0x07 .* main\.s:\d+$/m);
  });

  it('is not misled by a register that already held the same value', async () => {
    const source = vms(' mov #5,first\n mov #5,second ; @made\n ld first\n ld second\n st third');
    assert.equal((await originIn(source, 'origin third')).place, 'made');
  });

  it('ends at the store, and not at a push, if the value was computed', async () => {
    const source = vms(' ld first\n add #2\n push acc\n mov #0,acc\n pop acc\n st third ; @made');
    assert.equal((await originIn(source, 'origin third')).place, 'made');
  });

  it('names a table that the value was read from, and follows a register', async () => {
    const source =
      vms(' mov #<table,trl\n mov #>table,trh\n mov #1,acc\n ldc\n st first ; @made\n mov #0,acc\n ld first') +
      '\ntable: .byte 4,8';
    const { place, text } = await originIn(source, 'origin acc');
    assert.deepEqual([place, /from flash.*\nThat is the data at main\.s:\d+/.test(text)], ['made', true]);
  });

  it('stays, and says why, if no instruction made the value', async () => {
    const source = vms(' mov #5,first\n ld second');
    const [unwritten, edited] = [
      await originIn(source, 'origin second'),
      await originIn(source, 'origin first', 'first = 6'),
    ];
    assert.deepEqual([unwritten.place, edited.place], ['done', 'done']);
    assert.match(unwritten.text, /No instruction has written second/);
    assert.match(edited.text, /has come from an edit/);
    await assert.rejects(edited.client.console('origin pc'), /PC cannot be followed; name memory, or one of ACC, B, C/);
    await edited.client.until(() => edited.client.ask('pocket/subscribe'), 'pocket/status');
    assert.match(edited.client.bodies('pocket/status').at(-1).notice, /has come from an edit/);
  });

  const OTHERS = {
    sc62015: `; pocket: machine=sc62015\n org $b8000\n pre_on
      mv x,$012345\n mv [first],x ; @other\n mv a,$77\n mv [first+1],a ; @made
      mv y,[first]\n pushu y\n mv y,0\n popu x\n mv ($20),x\n mv il,3\n mvl ($30),($20)\n ex ($31),($40)\n mv ba,($3f)\n ex a,b\n mv [last],a
      jr * ; @done\nfirst: ds 3\nlast: ds 1\n end`,
    em73880: `; pocket: machine=em73880\n SECTION ram\nfirst: DS 4\nlast: DS 1\n SECTION rom
      STD #3,first\n STD #9,first+1 ; @made\n LDHL first\n THA\n LDH #0\n LDL #last\n EXAM\n NOP ; @done`,
    sm5m2: `; pocket: machine=sm5m2\n section ram\nfirst ds 1\nlast ds 1\n section rom
      LB first\n LAX 9\n EXC 0 ; @made\n LDA 0\n ATX\n LAX 1\n LAX 2\n EXAX\n LB last\n EXC 0\n NOP ; @done`,
  };
  for (const [machine, source] of Object.entries(OTHERS)) {
    it(`follows the registers of the ${machine}`, async () => {
      const { place, text } = await originIn(source, 'origin last');
      assert.equal(place, 'made', text);
    });
  }

  it('follows a dot through a temporary cell that held the same bit before', async () => {
    const copy = (from: string, to: string) => ` ld ${from}\n st third\n ld third\n st ${to}`;
    const source = vms(
      ` mov #0,xbnk\n mov #$80,first\n mov #$81,second ; @made\n${copy('first', '$180')}\n${copy('second', '$181')}`,
    );
    assert.equal((await originIn(source, 'drew 8 0')).place, 'made');
  });

  it("leads from a dot of the starter's face to `draw face`, though another sprite is drawn into its byte later", async () => {
    const starter = example();
    starter.edit('        draw face\n', '$&        pen 17, 0\n        draw face\n');
    starter.edit('mov #1,face_y', 'mov #0,face_y');
    const lines = readFileSync(starter.path('main.s'), 'utf8').split('\n');
    const device = await starter.launch();
    await device.run(1);
    const y = device.screen().findIndex((row) => row[16] === '#');
    const text = await device.command(`drew 16 ${y}`);
    assert.match(
      text,
      new RegExp(`^> .* wram.* sprite\\.s:\\d+, from main\\.s:${lines.indexOf('        draw face') + 1}$`, 'm'),
      text,
    );
    await type(device, 'seek 9');
    assert.match(await device.command('drew 47 31'), /No instruction has changed that dot/);
  });
});

describe("the user's own code", () => {
  async function starter() {
    const { folder, path } = example();
    const client = new TestClient();
    await client.until(() => client.begin('', { launch: { program: path('main.s'), cwd: folder, stopOnEntry: true } }));
    const lines = readFileSync(path('main.s'), 'utf8').split('\n');
    /** As VS Code chooses it. */
    const shown = async () => {
      const { source, line } = (await client.stack()).find(({ presentationHint }) => presentationHint !== 'subtle')!;
      return source!.name === 'main.s' ? lines[line - 1].replace(/;.*/, '').trim() : source!.name;
    };
    return { client, shown };
  }

  it('is shown after a search that ends in the library, and a step goes on from there', async () => {
    const { client, shown } = await starter();
    await client.until(() => client.console('wait 1'));
    const y = (await client.console('screen')).split('\n').findIndex((row) => row[20] === '#');
    await client.go('pocket/lastDrawn', { cell: 48 * y + 20 });
    assert.deepEqual([await shown(), (await client.stack())[0].presentationHint], ['draw face', 'subtle']);
    await client.go('next');
    assert.equal(await shown(), 'callf show_screen');
    await client.go('stepIn');
    assert.equal(await shown(), 'screen.s');
  });

  it('is shown after a pause, but not at a breakpoint in the library', async () => {
    const { client, shown } = await starter();
    await client.console('break next_frame');
    await client.go('continue');
    assert.equal(await shown(), 'frame.s');
    await client.console('unbreak');
    await client.ask('continue', { threadId: 1 });
    await client.go('pause');
    assert.doesNotMatch((await shown())!, /\.s$/);
  });

  it("is what `history` names: a macro's call, and not its body", async () => {
    const source = vmsProgram(' bump ; @call\n br * ; @done', { top: '%macro bump\n inc $10\n%end' });
    const client = await TestClient.stoppedAt('done', source);
    assert.match(await client.console('history [$10]'), new RegExp(`main\\.s:${client.lineOf('call')}$`));
  });

  it('has the failing line of a test on top, and going back from that enters the routine that it called', async () => {
    const { folder, path } = example();
    const test =
      'program main.s\ntest adds\n wait 0.51\n score = 9\n call add_point ; @call\n expect score == 11 ; @fails\n';
    writeFileSync(path('main.ptest'), test);
    const client = new TestClient();
    await client.until(() => client.begin('', { launch: { program: path('main.ptest'), cwd: folder } }));
    const lines = readFileSync(path('main.s'), 'utf8').split('\n');
    const seen = async () => {
      const frames = await client.stack();
      const names = frames
        .slice(0, 2)
        .map((frame) => (frame.source!.name === 'main.s' ? lines[frame.line - 1].trim() : client.placeOf(frame)));
      return `${frames[0].source!.name === 'main.ptest' ? names[0] : names.join(' < ')}: ${await client.value('score')}`;
    };
    const trail = [await seen()];
    for (const request of 'stepBack stepBack stepBack stepBack stepBack stepIn stepBack'.split(' ')) {
      await client.go(request);
      trail.push(await seen());
    }
    assert.deepEqual(trail, [
      'fails: 10',
      '.done:  ret < call: 10',
      'bnz .done < call: 10',
      'ld score < call: 10',
      'inc score < call: 9',
      'call: 9',
      'inc score < call: 9',
      'call: 9',
    ]);
    await client.go('stepBack');
    assert.deepEqual([await client.value('score'), (await client.stack()).at(-1)!.line], [0, 3]);
    await client.go('continue');
    assert.equal(await seen(), 'fails: 10');
  });
});
