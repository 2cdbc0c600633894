import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import { readdirSync } from 'node:fs';
import ts from 'typescript-eslint';

const chips = readdirSync(new URL('core/chips', import.meta.url), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);

const folders = (names, message) => ({
  regex: `^(\\.\\./|\\./)+(core/)?(chips/)?(${names.join('|')})(/|$)`,
  message,
});
const forbid = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

const hostApis = { regex: '^(node:|vscode|@vscode/)', message: 'core uses no Node, protocol or editor API.' };
const outerLayers = folders(['adapter', 'extension'], 'Imports point inwards.');
const anyChip = folders(chips, 'Only core/chips/registry.ts names the machines.');
const wiring = folders(['registry', 'launch'], 'The registry sits above the machines and the debugger.');
const debuggerCore = { regex: '^(\\.\\./)+debug/', message: 'The debugger depends on machines, not the reverse.' };
const assembler = { regex: '^(\\.\\./)+asm/', message: 'core/machine is the innermost layer.' };
const noEditor = { regex: '^vscode$', message: 'This serves any editor, or none.' };
const adapterBans = [anyChip, folders(['extension'], 'Imports point inwards.'), noEditor];
const onlyMessages = {
  regex: '^(\\.\\./)+(core/|adapter/(?!messages$|keys/))',
  message: 'The extension shares only adapter/messages.ts and adapter/keys; emulation and assembly run elsewhere.',
};
const nodeModules = { regex: '^node:|/node$', message: 'This runs in a browser too: ask the System or the Platform.' };
const protocols = { regex: '^@?vscode', message: 'The engine knows no protocol.' };
const runtimeClients = folders(
  ['dap', 'lsp', 'cli', 'api', 'page', 'testing'],
  'The engine knows none of its clients.',
);
const NODE_ONLY = ['adapter/cli/**', 'adapter/api/**', 'adapter/host/node/**', 'extension/node/**'];

export default defineConfig(
  { ignores: ['dist/', 'out/'] },
  js.configs.recommended,
  { files: ['**/*.{mjs,cjs}'], languageOptions: { globals: globals.node } },
  { files: ['**/*.ts'], extends: [ts.configs.strict, ts.configs.stylistic] },
  {
    files: ['{core,adapter,extension}/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  {
    files: ['{core,adapter,extension}/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts'] })],
    },
    rules: { 'import-x/no-cycle': ['error', { includeTypes: true, ignoreExternal: true }] },
  },
  { files: ['test/**/*.ts'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },

  forbid(['core/launch/**', 'core/chips/*.ts'], hostApis, outerLayers, anyChip),
  forbid(['core/chips/registry.ts'], hostApis, outerLayers),
  forbid(['core/machine/**'], hostApis, outerLayers, anyChip, wiring, debuggerCore, assembler),
  forbid(['core/asm/**'], hostApis, outerLayers, anyChip, wiring, debuggerCore),
  forbid(['core/debug/**'], hostApis, outerLayers, anyChip, wiring),
  ...chips.map((chip) => {
    const others = chips.filter((other) => other !== chip);
    const siblings = others.length > 0 ? [folders(others, 'What chips share goes in core/machine or core/asm.')] : [];
    return forbid([`core/chips/${chip}/**`], hostApis, outerLayers, wiring, debuggerCore, ...siblings);
  }),
  forbid(['adapter/**'], ...adapterBans),
  forbid(['extension/**'], onlyMessages),
  {
    ...forbid(['adapter/**'], ...adapterBans, nodeModules, folders(['(host/)?node', 'cli'], nodeModules.message)),
    ignores: NODE_ONLY,
  },
  { ...forbid(['extension/**'], onlyMessages, nodeModules), ignores: NODE_ONLY },
  {
    files: ['adapter/runtime/**'],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [protocols, runtimeClients] }] },
  },
  forbid(['extension/pages/**'], onlyMessages, nodeModules, noEditor),
  // An exported page has no server behind it, so its entry point joins the pages to the engine.
  forbid(['extension/pages/player/main.ts'], anyChip, wiring, nodeModules, noEditor),
  {
    files: ['{adapter,extension}/**'],
    ignores: NODE_ONLY,
    rules: { 'no-restricted-globals': ['error', 'Buffer', 'process', 'setImmediate', '__dirname'] },
  },
);
