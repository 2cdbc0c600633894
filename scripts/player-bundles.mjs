// The parts of an exported page: the player, and a bundle for each chip, of which a page takes one.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { require as requireTypeScript } from 'tsx/cjs/api';
import { credits } from './notices.mjs';
import { htmlParts, leaveOut } from './web-bundles.mjs';

const CHIPS = readdirSync('core/chips', { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

// A page is handed an assembled program and ROM.
const assembler = leaveOut(
  [/\/language$/, /\/passes$/, /\/defines$/, /\/source$/, /\/slips\/dialect$/, /\/disassembly$/],
  /[\\/]core[\\/](asm|chips)[\\/]/,
);
const codeTables = leaveOut([/^iconv-lite$/], /./);

// Only stored states and recordings need these.
const earlierRoms = leaveOut([/\/bios-version-\d+$/], /./);

// Visitors bring any browser.
const common = {
  target: ['chrome110', 'firefox121', 'safari16.4'],
  plugins: [assembler, codeTables, htmlParts, earlierRoms],
};

export const PLAYER_BUNDLES = [
  {
    ...common,
    entryPoints: ['main.ts', 'player.css'].map((name) => ({ in: `extension/pages/player/${name}`, out: 'player' })),
  },
  {
    ...common,
    entryPoints: CHIPS.map((chip) => ({ in: `core/chips/${chip}/index.ts`, out: `player-${chip}` })),
    globalName: 'chip',
  },
];

/** Writes what adapter/page/html.ts needs to know of them. `inputs` are the files that went into them. */
export function describePlayer(inputs) {
  const chips = CHIPS.flatMap((chip) =>
    requireTypeScript(`../core/chips/${chip}/index.ts`, import.meta.url).machines.map(({ description }) => [
      description.id,
      `player-${chip}.js`,
    ]),
  );
  const terms = `${readFileSync('LICENSE', 'utf8').trim()}\n\n${credits(inputs)}`;
  writeFileSync('dist/player.json', JSON.stringify({ chips: Object.fromEntries(chips), credits: terms }));
}
