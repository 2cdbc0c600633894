// The page's file. The title is the only text of the user's in its markup.
import { InputError } from '../../core/machine/errors';
import type { System } from '../host/system';
import { encode } from '../host/text';
import { encodeGame, GAME_ELEMENT, type Game } from './game';

/** dist/player.json */
interface Parts {
  /** The bundle of each machine's chip, by the machine's id. */
  readonly chips: Readonly<Record<string, string>>;
  readonly credits: string;
}

export function pageHtml(game: Game, system: System): string {
  const built = (name: string): string => {
    const text = system.builtFile(name);
    if (text === undefined) throw new InputError(`cannot make a web page: dist/${name} is missing from Pocket Debug`);
    return text;
  };
  const { chips, credits } = JSON.parse(built('player.json')) as Parts;
  const script = built(chips[game.machine]) + built('player.js');
  const style = built('player.css');
  const hashOf = (text: string): string =>
    `'sha256-${btoa(system.sha256(encode(text, 'utf-8')).replace(/../g, (pair) => String.fromCharCode(parseInt(pair, 16))))}'`;
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    // Photographs embedded in a layout, and the empty icon that keeps a browser from asking the host for one.
    'img-src data:',
  ];
  return `<!doctype html>
<!-- Made with Pocket Debug. The game is its author's. The player around it is under these terms.

${credits}
-->
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${game.title.replace(/[&<>\p{Cc}]/gu, (character) => `&#${character.charCodeAt(0)};`)}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This game needs JavaScript.</noscript>
<script id="${GAME_ELEMENT}" type="text/plain">${encodeGame(game)}</script>
<script>${script}</script>
</body>
</html>
`;
}
