/** Where cached fragments are kept. Each method may be sync or async, so a Keyv fits as it is. */
export interface Store {
  get(key: string): unknown;
  /** Without `ttlMs`, the entry does not expire. */
  set(key: string, text: string, ttlMs?: number): unknown;
  /** The values in the order of the keys. When present, reads that start together are made as one. */
  getMany?(keys: string[]): unknown;
}

/** A store of ours. It can remove our entries and no others, which a foreign store's `clear` does not promise. */
export interface OwnStore extends Store {
  clear(): void | Promise<void>;
}

const ownStores = new WeakSet<Store>();

export function asOwnStore(store: OwnStore): OwnStore {
  ownStores.add(store);
  return store;
}

export function isOwnStore(store: Store): store is OwnStore {
  return ownStores.has(store);
}
