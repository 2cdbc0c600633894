import { commands, window, type Disposable } from 'vscode';

/** Notifications turn `[text](command:...)` into a link, and messages quote names from the user's files. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', '] (');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function inform(message: string): void {
  void window.showInformationMessage(withoutLinks(message));
}

export function warn(message: string): void {
  void window.showWarningMessage(withoutLinks(message));
}

/** Registers `pocket.<name>`. The handler returns or throws, and what it throws is shown as it is. */
export function registerCommand<Args extends unknown[]>(name: string, handler: (...args: Args) => unknown): Disposable {
  return commands.registerCommand(`pocket.${name}`, async (...args: Args) => {
    try {
      await handler(...args);
    } catch (error) {
      void window.showErrorMessage(withoutLinks(messageOf(error)));
    }
  });
}
