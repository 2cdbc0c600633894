// The `pocket-debug` command.
import { main } from './program';

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
