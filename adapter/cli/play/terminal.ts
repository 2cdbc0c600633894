// Takes over the terminal's keyboard, and gives it back however the process ends or is suspended.
import { KeyReader, type KeyEvent } from './key-reader';

/** Hides the cursor, asks to hear of the focus, asks for every key's press and release, and asks whether that was granted. */
const TAKE = '\x1b[?25l\x1b[?1004h\x1b[>15u\x1b[?u';
const GIVE_BACK = '\x1b[<u\x1b[?1004l\x1b[?25h';
/** The rest of a sequence comes sooner than this, even over a network. */
const ESCAPE_MILLISECONDS = 50;

/** Returns what gives it back. */
export function takeKeyboard(hear: (event: KeyEvent) => void): () => void {
  const { stdin, stdout } = process;
  const reader = new KeyReader();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isTaken = false;

  const setTaken = (taken: boolean): void => {
    if (taken === isTaken) return;
    isTaken = taken;
    try {
      stdin.setRawMode(taken);
      stdout.write(taken ? TAKE : GIVE_BACK);
    } catch {
      // The terminal has been closed.
    }
  };
  const read = (text: string): void => {
    reader.read(text).forEach(hear);
    clearTimeout(timer);
    timer = setTimeout(() => reader.flush().forEach(hear), ESCAPE_MILLISECONDS);
  };
  const quit = (): void => hear({ kind: 'quit' });
  const suspend = (): void => {
    hear({ kind: 'blur' });
    setTaken(false);
    process.kill(process.pid, 'SIGSTOP');
    setTaken(true);
  };
  const giveBack = (): void => {
    clearTimeout(timer);
    setTaken(false);
    stdin.off('data', read).pause();
    process.off('SIGTSTP', suspend);
  };

  process.on('exit', giveBack).on('SIGTSTP', suspend);
  setTaken(true);
  stdin.setEncoding('utf8').on('data', read).on('end', quit).on('error', quit);
  return giveBack;
}
