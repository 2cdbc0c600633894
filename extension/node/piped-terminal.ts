import { spawn, type ChildProcess } from 'node:child_process';
import { EventEmitter, type Pseudoterminal } from 'vscode';
import type { CommandLine } from './command-line';

/**
 * Shows a command's output, which it reads through pipes. On Windows the editor is not a console program, so when it is
 * run as Node straight in a terminal, it may have nowhere to print.
 */
export function pipedTerminal({ command, args, options }: CommandLine, cwd: string): Pseudoterminal {
  const [written, closed] = [new EventEmitter<string>(), new EventEmitter<number>()];
  const write = (text: string): void => written.fire(text.replace(/\r?\n/g, '\r\n'));
  let child: ChildProcess | undefined;
  return {
    onDidWrite: written.event,
    onDidClose: closed.event,
    open() {
      child = spawn(command, args, { cwd, env: { ...process.env, ...options.env }, windowsHide: true });
      for (const stream of [child.stdout, child.stderr]) stream?.setEncoding('utf8').on('data', write);
      child.on('error', ({ message }) => write(`${message}\n`)).on('close', (code) => closed.fire(code ?? 1));
    },
    close: () => void child?.kill(),
  };
}
