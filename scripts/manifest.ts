// The parts of package.json that follow from the registry: languages, grammars, snippets and the launch schema.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { COMMON_ATTRIBUTES, MACHINE_ATTRIBUTES, MAX_TCP_PORT, type Attribute } from '../core/launch/options';
import { MACHINES } from '../core/chips/registry';

export interface Manifest {
  activationEvents: string[];
  contributes: Record<string, unknown>;
}

export const ROOT = join(__dirname, '..');

const LAUNCH = { type: 'pocket', request: 'launch' };
const LANGUAGES = [...new Set(MACHINES.map(({ language }) => language.id))];
/** These open in the first language, and the extension then moves each file to its own. */
const SOURCE_EXTENSIONS = ['.s', '.asm', '.i', '.inc'];

const TESTS = {
  id: 'ptest',
  aliases: ['Pocket Debug Tests'],
  extensions: ['.ptest'],
  configuration: 'syntaxes/language-configuration.json',
};

const DEFAULTS = {
  'files.readonlyInclude': { '**/pocket-debug.pocket-debug-*/core/**': true },
  // A stop would otherwise open its source over the LCD. VS Code puts this prefix before a webview's type.
  'workbench.editor.autoLockGroups': {
    'mainThreadWebview-pocket.lcd': true,
    // VS Code's own defaults, which this object replaces.
    terminalEditor: true,
    'mainThreadWebview-simpleBrowser.view': true,
    'mainThreadWebview-browserPreview': true,
    'workbench.editor.chatSession': true,
    'workbench.editor.processExplorer': true,
  },
  [LANGUAGES.map((id) => `[${id}]`).join('')]: {
    'editor.tabSize': 8,
    // Beside the LCD, it would cost the source ten columns.
    'editor.minimap.enabled': false,
    // Old sources are seldom UTF-8, and saving one that was read as UTF-8 would damage it.
    'files.autoGuessEncoding': true,
    'files.candidateGuessEncodings': ['utf8', 'shiftjis', 'windows1252'],
  },
};

export function withGeneratedParts(manifest: Manifest): Manifest {
  return {
    ...manifest,
    activationEvents: [
      'onDebugResolve:pocket',
      'onDebugDynamicConfigurations:pocket',
      'onWebviewPanel:pocket.lcd',
      'workspaceContains:**/*.ptest',
      ...[...LANGUAGES, TESTS.id].map((id) => `onLanguage:${id}`),
    ],
    contributes: {
      ...manifest.contributes,
      languages: [
        ...LANGUAGES.map((id, index) => ({
          id,
          aliases: [`${id.toUpperCase()} Assembly`],
          ...(index === 0 && { extensions: SOURCE_EXTENSIONS }),
          // The adapter's generated listings have no file name to go by.
          mimetypes: [`text/x-${id}`],
          configuration: 'syntaxes/language-configuration.json',
        })),
        TESTS,
      ],
      grammars: [
        ...filesFor('tmLanguage.json').map((file) => ({ ...file, scopeName: `source.${file.language}` })),
        { path: './syntaxes/shared.tmLanguage.json', scopeName: 'source.pocket-shared' },
      ],
      snippets: [
        ...filesFor('snippets.json'),
        ...LANGUAGES.map((language) => ({ language, path: './syntaxes/shared.snippets.json' })),
      ],
      breakpoints: LANGUAGES.map((language) => ({ language })),
      debuggers: [debuggerEntry()],
      configurationDefaults: DEFAULTS,
    },
  };
}

function filesFor(suffix: string): { language: string; path: string }[] {
  const files = [...LANGUAGES, TESTS.id].map((language) => ({ language, path: `./syntaxes/${language}.${suffix}` }));
  return files.filter(({ path }) => existsSync(join(ROOT, path)));
}

function debuggerEntry(): object {
  const properties = Object.fromEntries(
    [...COMMON_ATTRIBUTES, ...MACHINE_ATTRIBUTES].map((attribute) => [attribute.name, propertyOf(attribute)]),
  );
  const test = {
    type: 'string',
    description: 'If the program is a .ptest file, the test to debug. The first if absent.',
  };
  const currentFile = { ...LAUNCH, name: 'Debug the current file', program: '${file}' };
  return {
    type: LAUNCH.type,
    label: 'Pocket Debug',
    languages: LANGUAGES,
    configurationAttributes: { launch: { required: ['program'], properties: { ...properties, test } } },
    initialConfigurations: [currentFile],
    configurationSnippets: [
      snippet('Current file', 'Debug the program that the open file is part of.', {
        ...currentFile,
        program: '^"\\${file}"',
      }),
      ...MACHINES.map(({ description: { id, title } }) =>
        snippet(title, `Debug a program on the ${title}.`, { machine: id }),
      ),
      ...MACHINES.filter((machine) => machine.link !== undefined).map(({ description: { id, title } }) =>
        snippet(`${title}, two linked units`, 'Debug two programs that talk to each other.', {
          machine: id,
          link: workspacePath('${2:other.s}'),
        }),
      ),
    ],
  };
}

function snippet(label: string, description: string, attributes: object): object {
  const body = { ...LAUNCH, name: label, program: workspacePath('${1:main.s}'), ...attributes };
  return { label: `Pocket Debug: ${label}`, description, body };
}

/** In a snippet, `^` means that the rest is inserted as it is. */
function workspacePath(placeholder: string): string {
  return `^"\\\${workspaceFolder}/${placeholder}"`;
}

function propertyOf(attribute: Attribute): object {
  const owners = MACHINES.filter(({ settings }) => settings.some(({ name }) => name === attribute.name));
  const meanings = new Map<string, string[]>();
  for (const { description, settings } of owners) {
    const summary = settings.find(({ name }) => name === attribute.name)?.summary ?? '';
    meanings.set(summary, [...(meanings.get(summary) ?? []), description.id]);
  }
  const byMachine = [...meanings].map(([summary, ids]) => `${ids.join(', ')}: ${summary}`);
  return {
    description: byMachine.join('\n') || attribute.summary,
    ...schemaOf(attribute),
    ...(attribute.name === 'program' && { type: ['string', 'array'], items: { type: 'string' } }),
    ...(attribute.name === 'machine' && { enumDescriptions: MACHINES.map(({ description }) => description.title) }),
  };
}

/** VS Code's completion inserts an attribute's `default`, or offers its choices. */
function schemaOf({ type, choices, tcpPorts = {} }: Attribute): object {
  const among = choices && { enum: choices };
  switch (type) {
    case 'path':
      return { type: 'string', default: '${workspaceFolder}/' };
    case 'paths':
      return { type: 'array', items: { type: 'string' }, default: ['${workspaceFolder}/include'] };
    case 'text':
      return { type: 'string', ...among };
    case 'texts':
      return { type: 'array', items: { type: 'string', ...among } };
    case 'number':
      return { type: 'number', ...among };
    case 'port':
      return { anyOf: [{ enum: Object.keys(tcpPorts) }, { type: 'integer', minimum: 1, maximum: MAX_TCP_PORT }] };
    case 'flag':
      return { type: 'boolean' };
    case 'speed':
      return { anyOf: [{ type: 'number', exclusiveMinimum: 0 }, { const: 'max' }], default: 1 };
  }
}
