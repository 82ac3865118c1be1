import { once } from 'node:events';
import { describeWith, findProgram } from './needs';

const executablePath = findProgram('chromium', 'chromium-browser', 'google-chrome');

export const describeWithChromium = describeWith('chromium', executablePath);

export function launch() {
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return require('playwright-core').chromium.launch({ executablePath, args });
}

/** Serves an app on a free loopback port. */
export async function serve(app) {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}
