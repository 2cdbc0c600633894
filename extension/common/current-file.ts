import { sep } from 'node:path';
import { TabInputCustom, TabInputText, Uri, window, type ExtensionContext } from 'vscode';

/** The user's file in the active tab, binaries included. The BIOS source and generated listings do not count. */
export function currentFile(context: ExtensionContext): Uri | undefined {
  const input = window.tabGroups.activeTabGroup.activeTab?.input;
  const shown = input instanceof TabInputText || input instanceof TabInputCustom ? input.uri : undefined;
  const file = window.activeTextEditor?.viewColumn === undefined ? shown : window.activeTextEditor.document.uri;
  if (file?.scheme !== 'file' && file?.scheme !== 'untitled') return undefined;
  const firmware = Uri.joinPath(context.extensionUri, 'core').fsPath + sep;
  return file.fsPath.startsWith(firmware) ? undefined : file;
}
