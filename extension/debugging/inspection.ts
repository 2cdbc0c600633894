// Values in the editor while stopped: on hover, at the ends of lines, in which radix, and where they came from.
import {
  Disposable,
  EvaluatableExpression,
  EventEmitter,
  InlineValueText,
  languages,
  Range,
  debug,
  type ExtensionContext,
  type InlineValueContext,
  type TextDocument,
} from 'vscode';
import { registerCommand } from '../common/commands';
import { expressionAt } from './expression-at';
import { DEBUG_TYPE, sourceSelector } from '../common/manifest';
import { activeSession, request, type ChosenVariable } from './session';

const RADIXES = { showHexadecimal: 16, showDecimal: 10, showBinary: 2 } as const;

/** Inline values are the present ones, so they would mislead on lines that ran long ago. */
const LINES_ABOVE_STOP = 8;

export function registerInspection(context: ExtensionContext): Disposable {
  const selector = sourceSelector(context);
  const radixChanged = new EventEmitter<void>();
  return Disposable.from(
    radixChanged,
    languages.registerEvaluatableExpressionProvider(selector, {
      provideEvaluatableExpression(document, { line, character }) {
        const found = expressionAt(document.lineAt(line).text, character);
        return found && new EvaluatableExpression(new Range(line, found.start, line, found.end));
      },
    }),
    languages.registerInlineValuesProvider(selector, {
      onDidChangeInlineValues: radixChanged.event,
      provideInlineValues: (document, _viewport, stop) => inlineValues(document, stop),
    }),
    registerCommand('goToOrigin', goToOrigin),
    ...Object.entries(RADIXES).map(([name, radix]) =>
      registerCommand(name, async () => {
        await request(activeSession(), 'pocket/radix', { radix });
        radixChanged.fire();
      }),
    ),
  );
}

async function goToOrigin({ variable }: ChosenVariable): Promise<void> {
  if (variable?.evaluateName === undefined) throw new Error('Choose a variable or a register.');
  const item = debug.activeStackItem;
  const frameId = item && 'frameId' in item ? item.frameId : undefined;
  const expression = `/origin ${variable.evaluateName}`;
  await activeSession().customRequest('evaluate', { expression, frameId, context: 'repl' });
}

async function inlineValues(document: TextDocument, stop: InlineValueContext): Promise<InlineValueText[]> {
  const session = debug.activeDebugSession;
  if (session?.type !== DEBUG_TYPE || document.uri.scheme === 'debug' || document.isDirty) return [];
  const lastLine = stop.stoppedLocation.start.line + 1;
  const firstLine = Math.max(lastLine - LINES_ABOVE_STOP, 1);
  const where = { path: document.uri.toString(), firstLine, lastLine, frameId: stop.frameId };
  // The program may have resumed meanwhile, which makes the frame stale.
  const { values } = await request(session, 'pocket/inlineValues', where).catch(() => ({ values: [] }));
  return values.map(({ line, text }) => new InlineValueText(document.lineAt(line - 1).range, text));
}
