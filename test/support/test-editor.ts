import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PassThrough } from 'node:stream';
import { createMessageConnection, type Diagnostic, type Location } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { serveStreams } from '../../adapter/cli/lsp-transport';
import { folderWith, type Files } from './files';

const MODERN = {
  textDocument: { hover: { contentFormat: ['markdown'] }, documentSymbol: { hierarchicalDocumentSymbolSupport: true } },
};

/** An editor with a folder open, talking to a language server in this process. */
export class TestEditor {
  readonly folder: string;
  readonly toServer = new PassThrough();
  readonly connection;
  private readonly texts = new Map<string, string>();
  private readonly diagnostics = new Map<string, Diagnostic[]>();
  private onDiagnostics?: (uri: string) => unknown;
  private version = 0;

  constructor(files: Files) {
    const toEditor = new PassThrough();
    this.folder = folderWith(files);
    void serveStreams(this.toServer, toEditor);
    this.connection = createMessageConnection(toEditor, this.toServer);
    this.connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => {
      this.diagnostics.set(uri, diagnostics);
      this.onDiagnostics?.(uri);
    });
    this.connection.listen();
  }

  static async with(files: Files, settings?: object, capabilities: object = MODERN) {
    const editor = new TestEditor(files);
    const rootUri = URI.file(editor.folder).toString();
    await editor.connection.sendRequest('initialize', {
      processId: null,
      rootUri,
      capabilities,
      initializationOptions: settings,
    });
    return editor;
  }

  uriOf(name: string) {
    return URI.file(join(this.folder, name)).toString();
  }

  /** Opens a file, or changes it without saving, and returns its problems. */
  async type(name: string, text = this.textOf(name)) {
    const textDocument = { uri: this.uriOf(name), version: ++this.version };
    const published = new Promise(
      (resolve) => (this.onDiagnostics = (uri) => uri === textDocument.uri && resolve(uri)),
    );
    await (this.texts.has(name)
      ? this.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] })
      : this.connection.sendNotification('textDocument/didOpen', {
          textDocument: { ...textDocument, languageId: 'asm', text },
        }));
    this.texts.set(name, text);
    await published;
    return this.problemsIn(name);
  }

  async problemsIn(name: string) {
    await this.connection.sendRequest('pocket/programOf', { uri: this.uriOf(name) });
    return (this.diagnostics.get(this.uriOf(name)) ?? []).map(
      ({ range, message }) => `${range.start.line + 1}:${range.start.character + 1} ${message}`,
    );
  }

  /** `place` is some text of the file, with a `|` where the cursor is. */
  ask<Answer>(method: string, name: string, place?: string, more?: object): Promise<Answer> {
    const position = place === undefined ? undefined : this.positionOf(name, place);
    return this.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: this.uriOf(name) },
      position,
      ...more,
    });
  }

  private textOf(name: string) {
    return this.texts.get(name) ?? readFileSync(join(this.folder, name), 'utf8');
  }

  private positionOf(name: string, place: string) {
    const offset = this.textOf(name).indexOf(place.replace('|', ''));
    assert(offset >= 0, `${name} has no '${place}'`);
    const lines = this.textOf(name)
      .slice(0, offset + place.indexOf('|'))
      .split('\n');
    return { line: lines.length - 1, character: lines.at(-1)!.length };
  }
}

/** `main.s:3:9`, counting from 1. */
export function placeOf({ uri, range: { start } }: Location) {
  return `${basename(uri)}:${start.line + 1}:${start.character + 1}`;
}
