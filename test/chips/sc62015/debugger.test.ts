import assert from 'node:assert/strict';
import { TestClient } from '../../support/test-client';

const PROGRAM = `; pocket: machine=pc-e500
count:  equ 5
        org $be000
start:  call near           ; @first
        callf far           ; @far_call
        pre $30
        mv ($d6),0          ; @prefixed
        mv il,$51
        callf $fffe8        ; @service
        mv il,$5f           ; @after
        callf $fffe8        ; @missing
        retf
near:   callf far           ; @near
        ret
far:    inc (count)         ; @far
        retf                ; @far_return
`;

describe('debugging a PC-E500', () => {
  it('starts at the program, and steps over near calls, far calls and the ROM, both ways', async () => {
    const client = await TestClient.stoppedAtEntry(PROGRAM);
    assert.equal(await client.where(), 'first');
    assert.equal(await client.trail('next next next next next'), 'far_call prefixed main.s service after');
    assert.equal(await client.value('count'), 2);
    assert.equal(await client.trail('stepBack stepBack stepBack stepBack'), 'service main.s prefixed far_call');
    assert.equal(await client.value('count'), 1);
  });

  it('shows near and far calls on the stack, and steps out of them', async () => {
    const client = await TestClient.stoppedAt('far', PROGRAM);
    const places = (await client.stack()).map((frame) => client.placeOf(frame));
    assert.deepEqual(places, ['far', 'near', 'first', 'reset.s']);
    assert.equal(await client.trail('stepOut stepOut'), 'main.s far_call');
  });

  it('breaks on an instruction after a PRE byte, and on a variable', async () => {
    const client = await TestClient.stoppedAt('prefixed', PROGRAM);
    await client.watch('count');
    await client.go('reverseContinue');
    assert.match((await client.where())!, /^far/);
  });

  it("steps into the ROM's source, and stops on a call that it lacks", async () => {
    const client = await TestClient.stoppedAt('service', PROGRAM);
    assert.equal(await client.trail('stepIn stepIn'), 'main.s services.s');
    const stop = await client.go('continue');
    assert.match(`${stop.text} ${stop.description}`, /IOCS command \$5F of device 0/);
  });
});
