#!/usr/bin/env node
// The `pocket-debug` command.
import { loadProgram } from './code-cache';

void loadProgram(__dirname)
  .main(process.argv.slice(2))
  .then((code) => (process.exitCode = code));
