import { createCurly, type Store } from 'express-curly';
import { redisStore } from 'express-curly/redis';
import { ASSET_VERSION, assetUrl } from './assets';
import { VIEWS } from './files';

declare module 'express-curly' {
  interface Helpers {
    assetUrl: typeof assetUrl;
    assetVersion: string;
  }
}

export const curly = createCurly({
  ...VIEWS,
  helpers: { assetUrl, assetVersion: ASSET_VERSION },
  cache: process.env.REDIS_URL ? redisAt(process.env.REDIS_URL) : undefined,
});

function redisAt(url: string): Store {
  const { createClient } = require('redis') as typeof import('redis');
  // Without the queue, a command fails at once while Redis is away, and the page renders uncached.
  const client = createClient({ url, disableOfflineQueue: true });
  const store = redisStore(client, { prefix: 'blog:' });
  client.connect().catch((error: Error) => console.error(`Redis cannot be reached: ${error.message}`));
  return store;
}
