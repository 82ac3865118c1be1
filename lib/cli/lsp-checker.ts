import { Server } from 'node:net';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../errors/curly-error';
import { Checker } from './lsp/checker';
import type { FromChecker, Question, Setup } from './lsp/messages';

const send = process.send!.bind(process) as (message: FromChecker) => void;
const exit = process.exit.bind(process);

// The project's code is here to be looked at. It must not speak to the server, end the process, or take the app's port.
process.send = undefined;
process.exit = (code) => {
  throw new Error(`it called process.exit(${code ?? ''}).`);
};
Server.prototype.listen = function (this: Server) {
  return this;
};
process.on('uncaughtException', (error) =>
  console.error(`An imported module failed in the background: ${messageOf(error)}`),
);
process.on('disconnect', () => exit());
// Code that is caught in a loop would not hear that the server has gone.
const follow = `setInterval(() => { try { process.kill(${process.ppid}, 0); } catch { process.kill(${process.pid}, 'SIGKILL'); } }, 500);`;
new Worker(follow, { eval: true, execArgv: [] }).unref();

const checker = new Checker(JSON.parse(process.argv.splice(2)[0]) as Setup, send);
process.on('message', async (question: Question) => {
  const answer = await checker.answer(question).catch((error: unknown) => void console.error(error));
  send({ kind: 'answer', answer });
});
