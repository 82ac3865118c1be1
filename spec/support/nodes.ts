/** The Nodes that run TypeScript themselves, each with a `describe` that skips where its variable gives no path. */
export const NEWER_NODES = [22, 24].map((version) => {
  const isCurrent = parseInt(process.versions.node) === version && 'typescript' in process.features;
  const node = process.env[`CURLY_NODE_${version}`] ?? (isCurrent ? process.execPath : undefined);
  return { name: `Node ${version}`, node, describe: node ? describe : describe.skip };
});
