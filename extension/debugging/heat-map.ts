// The profile: a .cpuprofile for VS Code's own viewer, and each line's share of the cycles in a gutter.
import {
  commands,
  debug,
  Disposable,
  OverviewRulerLane,
  Range,
  TabInputCustom,
  Uri,
  ViewColumn,
  window,
  workspace,
  type DecorationOptions,
  type TextEditor,
} from 'vscode';
import type { LineHeat } from '../../adapter/messages';
import { registerCommand } from '../common/commands';
import { nameOf, pathOf, uriOf, withExtension } from '../common/paths';
import { activeSession, activeUnit, programOf, request } from './session';

const BLANK = '\u00a0';
/** Lines with this share of the hottest line's cycles are marked in the scroll bar too. */
const NOTABLE = 0.25;

const heatColour = (heat: number): string =>
  `hsla(${Math.round(45 - 40 * heat)}, 95%, 52%, ${(0.12 + 0.6 * heat).toFixed(2)})`;

export class HeatMap implements Disposable {
  // A gutter icon would take the place where breakpoints are set, so the column goes before the text.
  private readonly column = window.createTextEditorDecorationType({
    before: { width: '6ch', height: '100%', margin: '0 1ch 0 0' },
  });
  private readonly ruler = window.createTextEditorDecorationType({
    overviewRulerColor: heatColour(1),
    overviewRulerLane: OverviewRulerLane.Left,
  });
  private readonly registrations: Disposable;
  /** By URI, then by line. */
  private readonly files = new Map<string, Map<number, LineHeat>>();
  private totalCycles = 0;
  private hottest = 0;

  constructor(private readonly storage: Uri) {
    this.registrations = Disposable.from(
      this.column,
      this.ruler,
      registerCommand('profile', () => this.profile()),
      registerCommand('hideHeatMap', () => this.show([], 0)),
      window.onDidChangeVisibleTextEditors(() => this.paintAll()),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && this.files.delete(document.uri.toString())) this.paintAll();
      }),
    );
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private async profile(): Promise<void> {
    const session = activeSession();
    await workspace.fs.createDirectory(this.storage);
    const path = pathOf(Uri.joinPath(this.storage, nameOf(withExtension(programOf(session), 'cpuprofile'))));
    const { summary, totalCycles, lines } = await request(session, 'pocket/profile', { path, unit: activeUnit() });
    this.show(lines, totalCycles);
    debug.activeDebugConsole.appendLine(summary);
    // The viewer does not reload a file that it has open.
    const stale = window.tabGroups.all.flatMap(({ tabs }) => tabs).filter(({ input }) => showsFile(input, path));
    await window.tabGroups.close(stale, true);
    await commands.executeCommand('vscode.open', uriOf(path), { viewColumn: ViewColumn.Beside, preview: false });
  }

  private show(lines: readonly LineHeat[], totalCycles: number): void {
    this.files.clear();
    this.totalCycles = totalCycles;
    this.hottest = lines.reduce((most, { cycles }) => Math.max(most, cycles), 1);
    for (const heat of lines.filter(({ hits }) => hits > 0)) {
      const path = uriOf(heat.file).toString();
      this.files.set(path, (this.files.get(path) ?? new Map<number, LineHeat>()).set(heat.line, heat));
    }
    this.paintAll();
  }

  private paintAll(): void {
    void commands.executeCommand('setContext', 'pocket.heatMapShown', this.files.size > 0);
    for (const editor of window.visibleTextEditors) this.paint(editor);
  }

  private paint(editor: TextEditor): void {
    const lines = this.files.get(editor.document.uri.toString());
    // Lines that never ran get a blank cell, to keep the text in line.
    const rows = lines ? editor.document.lineCount : 0;
    const cells = Array.from({ length: rows }, (_, row) => this.cell(row, lines?.get(row + 1)));
    const notable = [...(lines?.values() ?? [])].filter(({ cycles }) => cycles >= this.hottest * NOTABLE);
    editor.setDecorations(this.column, cells);
    editor.setDecorations(
      this.ruler,
      notable.map(({ line }) => new Range(line - 1, 0, line - 1, 0)),
    );
  }

  private cell(row: number, heat: LineHeat | undefined): DecorationOptions {
    const range = new Range(row, 0, row, 0);
    if (!heat) return { range, renderOptions: { before: { contentText: BLANK } } };
    const percent = (100 * heat.cycles) / this.totalCycles;
    const contentText = (percent < 0.1 ? '<0.1%' : `${percent.toFixed(1)}%`).padStart(5, BLANK);
    return {
      range,
      hoverMessage: `${heat.cycles.toLocaleString('en')} cycles in ${heat.hits.toLocaleString('en')} runs`,
      renderOptions: { before: { contentText, backgroundColor: heatColour(Math.sqrt(heat.cycles / this.hottest)) } },
    };
  }
}

function showsFile(input: unknown, path: string): boolean {
  return input instanceof TabInputCustom && pathOf(input.uri) === path;
}
