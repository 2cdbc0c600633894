import assert from 'node:assert/strict';
import { SaveStore } from '../../../adapter/page/save-store';

function browser() {
  const items = new Map<string, string>();
  const told: string[] = [];
  const store = {
    takesNewKeys: true,
    getItem: (key: string) => items.get(key) ?? null,
    setItem(key: string, value: string) {
      if (!this.takesNewKeys && !items.has(key)) throw new Error('full');
      items.set(key, value);
    },
  };
  return { items, told, store, open: (game = 'one') => new SaveStore(store, game, (text) => told.push(text)) };
}

const card = (mark: number) => Uint8Array.of(mark, 0, 0);

describe("a page's saves", () => {
  it('are kept apart for each game', () => {
    const { open, told } = browser();
    open('one').keep(card(1));
    open('two').keep(card(2));
    assert.deepEqual([open('one').card, open('two').card, open('three').card, told], [card(1), card(2), undefined, []]);
  });

  it("set aside another tab's before taking their place", () => {
    const { open, told } = browser();
    const [first, second] = [open(), open()];
    first.keep(card(1));
    second.keep(card(2));
    second.keep(card(3));
    assert.deepEqual([open().card, open().earlier], [card(3), [card(1)]]);
    assert.match(told.join(), /another tab/);
  });

  it('are not overwritten where there is no room for their copy', () => {
    const { open, store, told } = browser();
    open().keep(card(1));
    store.takesNewKeys = false;
    const saveStore = open();
    saveStore.setAside('They do not fit.');
    saveStore.keep(card(2));
    assert.deepEqual([saveStore.card, saveStore.earlier, open().card], [card(2), [card(1)], card(1)]);
    assert.match(told.join(), /not keeping your saves/);
  });

  it('are copied even when they are damaged', () => {
    const { open, items, told } = browser();
    open().keep(card(1));
    items.set([...items.keys()][0], '!!');
    open().keep(card(2));
    assert.ok([...items.values()].includes('!!'));
    assert.deepEqual(open().card, card(2));
    assert.match(told.join(), /damaged/);
  });

  it('stay within reach when the page becomes another game', () => {
    const { open, told } = browser();
    const old = open('one');
    old.notePlace('/game.html');
    old.keep(card(1));
    open('two').notePlace('/game.html');
    open('two').notePlace('/game.html');
    assert.deepEqual([open('two').earlier, open('one').card, told.length], [[card(1)], card(1), 1]);
  });
});
