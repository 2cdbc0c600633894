// Plays examples/vms-platformer through a keyboard, by looking at its screen.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

interface Keyboard {
  down(key: 'a' | 'ArrowRight'): Promise<void>;
  up(key: 'a' | 'ArrowRight'): Promise<void>;
}

/** The first two letters of "WON!", from the top row down. */
const WON = ['......', '......', '..#.#..#..', '..#.#.#.#.', '..###.#.#.', '..###.#.#.', '..#.#..#..'];
const GIVE_UP_MS = 200_000;

/** Holds Right and jumps all the time, which wins about every second game. A also starts the next. */
export async function playUntilWon(keyboard: Keyboard, rows: () => Promise<string[]>) {
  const hasWon = async () => {
    const screen = await rows();
    return WON.every((row, y) => screen[y].startsWith(row));
  };
  const end = Date.now() + GIVE_UP_MS;
  await keyboard.down('ArrowRight');
  for (let turn = 0; !(await hasWon()); turn++) {
    assert(Date.now() < end, 'the game was never won');
    await keyboard.down('a');
    await sleep(50);
    await keyboard.up('a');
    await sleep(60 + 20 * (turn % 7));
  }
  await keyboard.up('ArrowRight');
}
