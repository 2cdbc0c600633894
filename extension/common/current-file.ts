import { TabInputCustom, TabInputText, Uri, window, type ExtensionContext } from 'vscode';
import { workspaceSchemes } from './paths';

/** The user's file in the active tab, binaries included. The BIOS source and generated listings do not count. */
export function currentFile(context: ExtensionContext): Uri | undefined {
  const input = window.tabGroups.activeTabGroup.activeTab?.input;
  const shown = input instanceof TabInputText || input instanceof TabInputCustom ? input.uri : undefined;
  const file = window.activeTextEditor?.viewColumn === undefined ? shown : window.activeTextEditor.document.uri;
  if (!file || ![...workspaceSchemes(), 'untitled'].includes(file.scheme)) return undefined;
  return isShipped(context, file) ? undefined : file;
}

/** Whether it is the source of a ROM or a library. */
function isShipped({ extensionUri }: ExtensionContext, file: Uri): boolean {
  const inside = file
    .toString()
    .split(`${Uri.joinPath(extensionUri, 'core/chips').toString()}/`)
    .at(1);
  return inside !== undefined && /^[^/]+\/(bios|library)\//.test(inside);
}
