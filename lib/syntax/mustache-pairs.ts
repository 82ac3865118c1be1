interface Tag {
  readonly sigil: string;
  readonly name: string;
}

/**
 * The tag that opens a block or a parent, for each tag that closes one. `{{$ref}}` is also the name of a value, so it
 * opens a block only where a closing tag is left that no section needs.
 */
export function inheritancePairs<Given extends Tag>(tags: readonly Given[]): Map<Given, Given> {
  const spare = new Map<string, number>();
  const count = (name: string, change: number): void => void spare.set(name, (spare.get(name) ?? 0) + change);
  for (const { sigil, name } of tags) if (sigil === '/' || isSection(sigil)) count(name, sigil === '/' ? 1 : -1);
  const pairs = new Map<Given, Given>();
  const open: Array<{ readonly tag: Given; readonly name: string }> = [];
  for (const tag of tags) {
    if (isSection(tag.sigil)) open.push({ tag, name: tag.name });
    else if (tag.sigil === '' && /^[$<]/.test(tag.name)) open.push({ tag, name: tag.name.slice(1).trim() });
    else if (tag.sigil === '/') {
      for (let last; (last = open.pop()) && !isSection(last.tag.sigil);) {
        const isClosed = bare(last.name) === bare(tag.name) && spare.get(tag.name)! > 0;
        if (!isClosed) continue;
        pairs.set(tag, last.tag);
        count(tag.name, -1);
        break;
      }
    }
  }
  return pairs;
}

function isSection(sigil: string): boolean {
  return sigil === '#' || sigil === '^';
}

/** A dynamic parent is closed with its asterisk or without. */
function bare(name: string): string {
  return name.replace(/^\*\s*/, '');
}
