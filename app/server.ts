import type { AddressInfo } from 'node:net';
import { createApp } from './app';
import { curly } from './curly';

async function main(): Promise<void> {
  const port = Number(process.env.PORT || 3000);
  if (!Number.isInteger(port) || port < 0 || port > 65535)
    throw new Error(`PORT is "${process.env.PORT}". Give a number up to 65535.`);
  const app = createApp();
  await curly.preload();
  const server = app.listen(port, '127.0.0.1', (error) => {
    if (error)
      return stop(new Error(`The blog cannot listen on port ${port} (${error.message}). Set PORT to another.`));
    console.log(`The blog is at http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  });
}

function stop(error: Error): void {
  console.error(error.message);
  process.exit(1);
}

main().catch(stop);
