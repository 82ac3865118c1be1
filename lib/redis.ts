export { redisStore } from './cache/redis-store';
