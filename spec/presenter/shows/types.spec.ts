import { TSC, project } from '../../support/project';
import ts from 'typescript';

// A line that must fail ends with the word at which its one error stands.
const SOURCE = `
import { Presenter, optional, required, type PropsOf } from 'express-curly';
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const same = <A, B>(proof: Same<A, B>) => proof;
export interface Genre { name: string; url(): string }
export interface Book {
  title: string; dueBack: Date; genres: Genre[]; author: { name: string; born: number } | null;
  copies(): Promise<Set<{ imprint: string }>>; reviews: AsyncIterable<{ stars: number } | null>;
}
const Base = Presenter.presents({ heading: required<string>(), book: required<Book>(), shelf: optional<Promise<Book[]>>() });
class GenrePresenter extends Presenter.shows('genre') {}

export class BookPresenter extends Base.shows('heading', 'extra', {
  book: ['title', { genres: ['name', 'url'], due: (book) => book.dueBack.getTime(), author: ['born', { initial: (author) => author.name[0] }], copies: ['imprint'], reviews: ['stars'] }],
  shelf: ['title', { genres: GenrePresenter }],
  size: (props) => props.heading.length,
  loose: ['any', { thing: ['goes'], made: (value) => value.at.all }],
}) {
  heading() { return super.heading().toUpperCase() + this.size().toFixed() + this.book().title + this.props.extra; }
}
export default Presenter.shows('a', 'b', { c: (props) => props.a });
export class More extends BookPresenter.presents({ page: optional(1) }).shows('page') {
  next() { return this.page() + this.size(); }
}
type OfBook = (typeof More)['~blocks']['book'];
same<ReturnType<InstanceType<OfBook>['due']>, number>(true);
same<ReturnType<InstanceType<OfBook['~blocks']['genres']>['url']>, string>(true);
same<ReturnType<InstanceType<OfBook['~blocks']['reviews']>['stars']>, number | undefined>(true);
same<keyof PropsOf<typeof More>, 'heading' | 'book' | 'shelf' | 'extra' | 'loose' | 'page'>(true);
new GenrePresenter({ genre: 1 }).genre();

export class A extends Base.shows({ book: ['titel'] }) {} // 'titel'
export class B extends Base.shows('heading', { book: [{ genres: ['nmae'], due: (book) => book.dueBack }] }) { x() { return this.heading(); } } // 'nmae'
export class C extends Base.shows('heading', { book: ['title', { genrs: ['name'] }] }) {} // genrs
export class D extends Base.shows({ book: [{ due: (book) => book.dueBack, genrs: ['name'] }] }) {} // genrs
Base.shows({ shelf: [{ copies: ['inprint'] }] }); // 'inprint'
Base.shows({ book: [{ author: ['name', 'bron'] }] }); // 'bron'
Base.shows({ book: [{ reviews: ['star'] }] }); // 'star'
Base.shows({ book: [{ genrs: GenrePresenter }] }); // genrs
Base.shows({ book: [{ due: (book) => book.dueBak }] }); // dueBak
new GenrePresenter({}); // {}
new GenrePresenter({ genre: 1 }).genr(); // genr(
export class E extends Base.shows('heading') { heading() { return 1; } } // heading()
`;

const compilerOptions = { strict: true, module: 'node16', target: 'es2022', declaration: true, skipLibCheck: true };

const siteWith = (source) =>
  project({
    'types.ts': source,
    'tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, outDir: 'out' } }),
  }).link('@types');

test('each slip is one short error at its word, and all else compiles with declarations', () => {
  const { stdout } = siteWith(SOURCE).node([TSC]);
  const expected = SOURCE.split('\n').flatMap((line, index) => {
    const [code, word] = line.split(' // ');
    return word ? [`${index + 1},${code.indexOf(word) + 1}`] : [];
  });
  const errors = [...stdout.matchAll(/^types\.ts\((\d+,\d+)\): (.*)/gm)];
  expect({ places: errors.map(([, place]) => place), stdout }).toEqual({ places: expected, stdout });
  expect(errors.filter(([, , message]) => message.length > 150)).toEqual([]);
});

test('an editor completes members through arrays, iterables, promises, methods and null', () => {
  const offers = {
    "{ book: [{ genres: [''] }] }": ['name', 'url'],
    "{ book: [{ author: [''] }] }": ['born', 'name'],
    "{ shelf: [{ copies: [''] }] }": ['imprint'],
    "{ book: [{ reviews: [''] }] }": ['stars'],
  };
  const calls = Object.keys(offers).map((listed) => `Base.shows(${listed});`);
  const source = [SOURCE.slice(0, SOURCE.indexOf('class GenrePresenter')), ...calls].join('\n');
  const site = siteWith(source);
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ts.convertCompilerOptionsFromJson(compilerOptions, site.root).options,
    getScriptFileNames: () => [site.at('types.ts')],
    getScriptVersion: () => '1',
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(ts.sys.readFile(file) ?? ''),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const offered = calls.map((call) =>
    service
      .getCompletionsAtPosition(site.at('types.ts'), source.indexOf(call) + call.indexOf("''") + 1, {})
      ?.entries.map(({ name }) => name)
      .sort(),
  );
  expect(offered).toEqual(Object.values(offers));
});
