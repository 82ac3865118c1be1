import type { View } from '../compiler/view';
import { survey } from '../engine/check/survey';
import type { Helpers } from '../presenter/context';
import { parametersOf } from '../presenter/reflection/call';
import { spellingOf } from '../presenter/reflection/reference-faults';
import type { Member, Shape } from '../presenter/reflection/shape';
import { ITEM } from '../presenter/reserved';
import { ANY_HELPER, engineFrom, noTemplates, type ProjectFlags } from './project';
import { painter, type Paint, type Terminal } from './terminal';

interface ListedPresenter {
  readonly name: string;
  readonly file: string | null;
  readonly props: readonly string[];
  readonly references: readonly string[];
}

interface ListedView {
  readonly view: string;
  readonly file: string;
  readonly presenter: ListedPresenter | null;
  readonly blocks: readonly ListedPresenter[];
  readonly fragments: readonly string[];
  readonly hasFaults: boolean;
}

export async function listCommand(
  flags: ProjectFlags & { format: 'text' | 'json' },
  terminal: Terminal,
): Promise<number> {
  const engine = await engineFrom(flags, ANY_HELPER);
  const surveys = await Promise.all(engine.allPages().map(({ library }) => survey(library)));
  const listed = surveys.flatMap(({ views }) => views.map(describeView));
  if (listed.length === 0) throw noTemplates(engine);
  const paint = painter(terminal);
  terminal.print(
    flags.format === 'json'
      ? `${JSON.stringify(listed, undefined, 2)}\n`
      : listed.map((one) => asText(one, paint)).join('\n'),
  );
  return 0;
}

function describeView(view: View): ListedView {
  const describe = (shape: Shape): ListedPresenter => ({
    name: shape.name,
    file: view.library.fileOf(shape.Class) ?? null,
    props: [...shape.props.keys()].filter((name) => name !== ITEM),
    references: [...shape.members.values()].map((member) => usageOf(member, view.library.settings.helpers)),
  });
  return {
    view: view.name,
    file: view.source.file,
    presenter: view.shape ? describe(view.shape) : null,
    blocks: view.analysis.shapes.filter((shape) => shape !== view.shape).map(describe),
    fragments: view.fragments,
    hasFaults: view.diagnostics.some(({ severity }) => severity === 'error'),
  };
}

/** As in `field.<name> [size=…]`. */
export function usageOf(member: Member, helpers: Helpers): string {
  const parameters = parametersOf(member, helpers) ?? [];
  const optionally = (isOptional: boolean, text: string): string => (isOptional ? `[${text}]` : text);
  const plain = parameters.find((parameter) => parameter.kind === 'plain');
  const attributes = parameters.flatMap((parameter) =>
    parameter.kind === 'attributes'
      ? [
          ...[...parameter.names].map(([name, isRequired]) => optionally(!isRequired, `${name}=…`)),
          ...(parameter.acceptsAny ? ['[…]'] : []),
        ]
      : [],
  );
  const [, name, mark] = /^(.*?)(\??)$/.exec(spellingOf(member.name))!;
  return [`${name}${plain ? optionally(plain.isOptional, `.<${plain.name}>`) : ''}${mark}`, ...attributes].join(' ');
}

function asText({ view, file, presenter, blocks, fragments, hasFaults }: ListedView, paint: Paint): string {
  const linesOf = ({ name, file: source, props, references }: ListedPresenter, role: string): string[] => [
    `  ${role} ${name}${props.length > 0 ? `(${props.join(', ')})` : ''} ${paint('dim', source ?? '')}`.trimEnd(),
    ...references.map((reference) => `    ${reference}`),
  ];
  return [
    `${paint('bold', view)} ${paint('dim', file)}`,
    ...(presenter ? linesOf(presenter, 'presenter') : ['  no presenter']),
    ...blocks.flatMap((block) => linesOf(block, 'block')),
    ...(fragments.length > 0 ? [`  fragments ${fragments.join(', ')}`] : []),
    ...(hasFaults ? [`  ${paint('red', 'has faults')}, which \`curly check\` shows`] : []),
    '',
  ].join('\n');
}
