#!/usr/bin/env node
import { messageOf } from '../errors/curly-error';
import { run } from './program';
import { processTerminal } from './terminal';

const terminal = processTerminal();

// What a presenter's imports start, such as a connection to a database that is not there, is no fault of a template.
process.on('uncaughtException', (error) =>
  terminal.warn(`An imported module failed in the background: ${messageOf(error)}\n`),
);
// It stands if an import never finishes and the process runs out of work.
process.exitCode = 1;

// Those imports may also keep the process alive.
void run(process.argv.slice(2), terminal).then(async (code) => {
  await terminal.flush();
  process.exit(code);
});
