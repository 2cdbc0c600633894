// Keeps the keyboard on the LCD at a stop. VS Code would move it to the editor, and a held key would be typed there.
import { commands, debug, DebugStackFrame, workspace } from 'vscode';
import type { AdapterMessage } from '../../debugging/session';
import type { Location } from './location';

/** The LCD gets the keyboard back after a run this long. A shorter run is a step from one breakpoint to the next. */
const PLAYING_MS = 300;
const RETRY_MS = 20;
const MOST_TRIES = 25;
const RUNS = ['restart', 'continue'];

export class Focus {
  /** As the page reports it. */
  isOnDevice = false;
  /** The thread of a stop that VS Code was told not to select. */
  private unselected: number | undefined;
  private isRunning = true;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly location: Location,
    private readonly giveToDevice: () => void,
  ) {}

  /** Called with each message of the adapter, which it may change before VS Code acts on it. */
  hear({ event, command = '', success, body = {} }: AdapterMessage): void {
    if (event === 'stopped') this.stopped(body);
    else if (success === true && RUNS.includes(command)) this.resumed();
    else if (success === true && this.unselected !== undefined) this.fetched(command, body);
  }

  /** The program has stopped or ended, or its panel has gone. */
  onRunEnded(): void {
    this.isRunning = false;
    clearTimeout(this.timer);
  }

  private resumed(): void {
    clearTimeout(this.timer);
    this.isRunning = true;
    this.timer = setTimeout(() => !this.isOnDevice && this.giveToDevice(), PLAYING_MS);
  }

  private stopped(body: { threadId?: number; preserveFocusHint?: boolean }): void {
    this.onRunEnded();
    this.unselected = this.isOnDevice ? body.threadId : undefined;
    if (this.isOnDevice) body.preserveFocusHint = true;
  }

  private fetched(command: string, body: { threads?: { id: number }[]; stackFrames?: { id: number }[] }): void {
    // VS Code will select the first thread in its list.
    body.threads?.sort((a, b) => Number(b.id === this.unselected) - Number(a.id === this.unselected));
    if (command !== 'stackTrace' || !body.stackFrames?.length) return;
    const [top] = body.stackFrames;
    this.unselected = undefined;
    void this.select(top.id);
    // In the side bar, the debug view would cover the LCD.
    if (this.location !== 'sideBar') void showVariables();
  }

  /** `preserveFocusHint` also stops VS Code from selecting the frame. Only this command selects it and leaves the focus. */
  private async select(frameId: number): Promise<void> {
    for (let tries = 0; tries < MOST_TRIES && !this.isRunning; tries++) {
      await new Promise((resolve) => setTimeout(resolve, tries === 0 ? 0 : RETRY_MS));
      const item = debug.activeStackItem;
      if (this.unselected !== undefined || (item instanceof DebugStackFrame && item.frameId >= frameId)) return;
      await commands.executeCommand('workbench.action.debug.focusProcess', null);
    }
  }
}

/** `preserveFocusHint` also stops VS Code from opening the debug view. */
async function showVariables(): Promise<void> {
  if (workspace.getConfiguration('debug').get('openDebug') !== 'openOnDebugBreak') return;
  await commands.executeCommand('workbench.debug.action.focusVariablesView', { preserveFocus: true });
}
