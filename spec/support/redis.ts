import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeWith, findProgram } from './needs';
import { project } from './project';

const program = findProgram('redis-server');

export const describeWithRedis = describeWith('redis-server', program);

export async function freePort() {
  const server: any = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A redis-server of the spec's own, on loopback. */
export function startRedis(port?, ...flags) {
  return startServer([], 'Ready to accept', port, flags);
}

export function startSentinel(config) {
  return startServer([config, '--sentinel'], '+monitor', undefined, []);
}

async function startServer(first, readyText, port, flags) {
  port ??= await freePort();
  const child = spawn(
    program,
    [...first, '--port', port, '--bind', '127.0.0.1', '--save', '', '--dir', project().root, ...flags].map(String),
  );
  const exited = once(child, 'exit');
  let log = '';
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => (log += text).includes(readyText) && resolve(true));
    exited.then(() => reject(new Error(log)));
  });
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    pause: () => child.kill('SIGSTOP'),
    resume: () => child.kill('SIGCONT'),
    kill: () => (child.kill('SIGKILL'), exited),
  };
}

export async function until(holds) {
  for (let attempt = 0; attempt < 1200; attempt++) {
    if (await holds()) return;
    await sleep(50);
  }
  throw new Error(`This never came to hold: ${holds}`);
}
