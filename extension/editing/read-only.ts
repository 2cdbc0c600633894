import { commands, window, type Disposable, type ExtensionContext, type TextEditor } from 'vscode';
import { isShipped } from '../common/current-file';

/** Edits to a ROM's source would do nothing. `files.readonlyInclude` covers only an extension in its usual folder. */
export function registerReadOnly(context: ExtensionContext): Disposable {
  const lock = (editor: TextEditor | undefined): void => {
    if (!editor || !isShipped(context, editor.document.uri)) return;
    void commands.executeCommand('workbench.action.files.setActiveEditorReadonlyInSession');
  };
  lock(window.activeTextEditor);
  return window.onDidChangeActiveTextEditor(lock);
}
