// dist/lsp.js. The language server needs most of the program anyway, so this holds all of it, and the .vsix needs no other copy.
export { serveStreams } from './lsp-transport';
export { launch, main } from './program';
