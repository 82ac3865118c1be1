import { readSignature, type Parameter } from '../../presenter/reflection/signature';
import type { ClassRecord } from './format';

/** A list of parameters in JavaScript that takes what these take. */
export function spellParameters(parameters: readonly Parameter[]): string {
  const spell = (one: Parameter): string => {
    if (one.kind === 'rest') return '...all';
    if (one.kind !== 'attributes') return withDefault(one.kind === 'plain' ? one.name || '_' : '[]', one.isOptional);
    const names = [...one.names].map(([name, isRequired]) => withDefault(`'${escaped(name)}': _`, !isRequired));
    return withDefault(`{ ${[...names, ...(one.acceptsAny ? ['...others'] : [])].join(', ')} }`, one.isOptional);
  };
  return parameters.map(spell).join(', ');
}

/**
 * The source that tells what a method takes. A minifier renames parameters and the helpers that lowered ones are known
 * by, so the record counts, unless the running method has been edited since.
 */
export function recordedSource(records: readonly ClassRecord[], name: string, running: string): string | undefined {
  const lists = new Set(records.map(({ members }) => members.find(([member]) => member === name)?.[1]));
  const [list] = lists;
  if (lists.size !== 1 || list === undefined) return undefined;
  const source = `method(${list}) {}`;
  return mayBeCompiledFrom(running, readSignature(source) ?? []) ? source : undefined;
}

function mayBeCompiledFrom(running: string, written: readonly Parameter[]): boolean {
  const now = readSignature(running);
  if (!now) return true;
  if (now.length > written.length) return false;
  // A compiler moves a parameter into the body, and leaves a plain one in its place, or reads `arguments`.
  return written.every((was, index) => {
    const is: Parameter | undefined = now[index];
    if (!is) return /\barguments\b/.test(running);
    if (is.kind !== 'plain') return spellParameters([is]) === spellParameters([was]);
    if (was.kind === 'plain') return is.isOptional === was.isOptional || /\barguments\b|\bvoid 0\b/.test(running);
    const isMoved = was.kind === 'attributes' && (was.acceptsAny || /\barguments\b/.test(running));
    return isMoved && [...was.names.keys()].every((name) => running.includes(name));
  });
}

function withDefault(target: string, isOptional: boolean): string {
  return isOptional ? `${target} = 0` : target;
}

function escaped(name: string): string {
  return JSON.stringify(name).slice(1, -1).replaceAll("'", "\\'");
}
