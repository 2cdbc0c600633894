// What a session reports, as the protocol's events.
import { formatDiagnostic, type Diagnostic } from '../../core/asm/diagnostics';
import type { Caution } from '../../core/debug/execution/monitor';
import type { Stop } from '../../core/debug/stop';
import type { Target } from '../../core/debug/target';
import { Listings } from '../../core/debug/views/listings';
import type { Launched } from '../../core/launch/launch';
import { launchSummary } from '../../core/launch/summary';
import { printable } from '../../core/machine/format';
import type { MachineEvent } from '../../core/machine/probe';
import { FileHost } from '../host/file-host';
import type { Drawings } from '../media/painters';
import type { Problem } from '../messages';
import type { SessionListener } from '../runtime/listener';
import type { Adapter } from './adapter';
import type { Client } from './client';
import type { PanelFeed } from './panel-feed';
import type { Progress } from './progress';
import { applyFilters, describeBreakpoint, moveBreakpoints } from './requests/breakpoints';

/** Text cannot be dropped as pictures are, so the machines wait for a client that is this far behind. */
const CONGESTED_BYTES = 1024 * 1024;

export class EventSender implements SessionListener {
  readonly audience: PanelFeed;
  readonly progress: Progress;
  private readonly client: Client;
  private areCautionsDue = false;

  constructor(private readonly adapter: Adapter) {
    this.client = adapter.client;
    this.audience = adapter.panel;
    this.progress = adapter.progress;
  }

  get isCongested(): boolean {
    return this.client.connection.channel.backlog > CONGESTED_BYTES;
  }

  say(text: string): void {
    this.client.say(text);
  }

  alert(text: string, severity: 'warning' | 'error' = 'warning'): void {
    this.client.say(`${severity}: ${text}`, severity === 'error' ? 'stderr' : 'console');
    this.client.custom('pocket/notice', { text: printable(text) });
  }

  log(text: string): void {
    this.client.print(text, 'console', 'logpoint');
    if (!this.adapter.current?.scheduler.motion) this.client.flush();
  }

  event(event: MachineEvent): void {
    if (event.kind === 'output') this.client.print(event.text, 'stdout');
  }

  turned(): void {
    this.client.flush();
    if (this.areCautionsDue) this.sendCautions();
  }

  stepIsSlow(): void {
    this.say('The step has not ended yet. Press the button that the program waits for, or pause it.');
  }

  resumed(): void {
    if (!this.adapter.expectsMotion) this.client.event('continued', { threadId: 1, allThreadsContinued: true });
    this.adapter.forgetHandles();
  }

  stopped({ reason, unit, title, text, breakpointIds, caution }: Stop): void {
    this.adapter.forgetHandles();
    if (text !== undefined && !caution) this.say(text);
    this.client.event('stopped', {
      reason,
      description: title,
      text,
      threadId: unit + 1,
      allThreadsStopped: true,
      hitBreakpointIds: breakpointIds,
    });
    this.refreshMemoryViews();
  }

  edited(): void {
    if (this.client.supports('supportsInvalidatedEvent')) this.client.event('invalidated', { areas: ['variables'] });
    this.refreshMemoryViews();
  }

  built(diagnostics: readonly Diagnostic[]): void {
    for (const each of diagnostics) {
      this.client.say(formatDiagnostic(each), each.severity === 'error' ? 'stderr' : 'console', each);
    }
    this.client.custom('pocket/problems', { kind: 'build', problems: [...diagnostics] });
  }

  launched(launched: Launched): void {
    for (const warning of launched.units.flatMap(({ warnings = [] }) => warnings)) this.say(`warning: ${warning}`);
    this.say(`${launchSummary(launched, new FileHost(this.client.system))} Type 'help' for the console's commands.`);
  }

  /** Also call it for the first debugger, with no `earlier`. */
  replaced(earlier?: Target): void {
    const { adapter, client } = this;
    const { target } = adapter.session;
    if (target !== earlier)
      adapter.listings = new Listings(target.debuggees, (listing) => moveBreakpoints(adapter, listing));
    adapter.forgetHandles();
    applyFilters(adapter);
    for (const breakpoint of adapter.breakpoints.all) {
      client.event('breakpoint', { reason: 'changed', breakpoint: describeBreakpoint(client, breakpoint) });
    }
    if (earlier) this.sendCautions();
  }

  sourcesChanged(files: readonly string[]): void {
    this.client.custom('pocket/sources', { files: [...files] });
  }

  caution({ file, line }: Caution, text: string): void {
    this.client.say(text, 'console', file === undefined || line === undefined ? undefined : { file, line });
    this.areCautionsDue = true;
  }

  silenceChanged(): void {
    this.sendCautions();
  }

  drawLayout(unit: number): Promise<Drawings | undefined> {
    return this.client.drawer.draw(unit);
  }

  private sendCautions(): void {
    this.areCautionsDue = false;
    const { monitor, target } = this.adapter.session.debugger;
    const problems = monitor.cautions.flatMap(({ file, line, rule, message }): Problem[] => {
      if (file === undefined || line === undefined || monitor.silenced.has(rule)) return [];
      const [, indent = '', statement = ''] = /^(\s*)([^;]*)/.exec(target.linesOf(file)[line - 1] ?? '') ?? [];
      const span = { column: indent.length + 1, length: statement.trimEnd().length };
      return [{ file, line, rule, message, severity: 'warning', ...span, notes: [] }];
    });
    this.client.custom('pocket/problems', { kind: 'caution', problems });
  }

  private refreshMemoryViews(): void {
    const { adapter, client } = this;
    if (!client.supports('supportsMemoryEvent')) return;
    const count = Math.max(...adapter.session.target.rig.units[0].description.spaces.map(({ size }) => size));
    for (const memoryReference of adapter.viewed) client.event('memory', { memoryReference, offset: 0, count });
  }
}
