import { Command, CommanderError, Option } from 'commander';
import { CurlyError, isError } from '../errors/curly-error';
import { buildCommand, type BuildFlags } from './build/build';
import { checkCommand, type CheckFlags } from './check';
import { generate } from './generators/generate';
import { init } from './generators/init';
import { scaffold } from './generators/scaffold';
import { readTarget, writeFiles, type Generated, type Target, type TargetFlags } from './generators/target';
import { listCommand } from './list';
import { serve } from './lsp/server';
import type { ProjectFlags } from './project';
import { renderCommand, type RenderFlags } from './render';
import { REPORTS } from './report';
import { UsageError, type Terminal } from './terminal';

/** Runs the `curly` command. Gives 0 when all is well, 1 on faults, and 2 on wrong use. */
export async function run(args: readonly string[], terminal: Terminal): Promise<number> {
  let exitCode = 0;
  const finish = async (outcome: number | Promise<number>): Promise<void> => void (exitCode = await outcome);
  try {
    await program(terminal, finish).parseAsync(args, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    const isOurs = error instanceof UsageError || error instanceof CurlyError;
    terminal.warn(`${isOurs ? error.message : isError(error) ? error.stack : String(error)}\n`);
    return error instanceof UsageError ? 2 : 1;
  }
}

function program(terminal: Terminal, finish: (outcome: number | Promise<number>) => Promise<void>): Command {
  const curly = new Command('curly')
    .description('Check, render and generate the views of express-curly.')
    .version((require('../../package.json') as { version: string }).version)
    .configureOutput({ writeOut: terminal.print, writeErr: terminal.warn })
    .showHelpAfterError('Add --help for the usage.')
    .exitOverride();
  const another = (folder: string, earlier: string[] = []): string[] => [...earlier, folder];
  const formats = (choices: string[]): Option =>
    new Option('--format <format>', 'the form of the output').choices(choices).default('text');
  const reading = (usage: string, description: string): Command =>
    curly
      .command(usage)
      .description(description)
      .option('--views <folder>', 'a folder of templates (default: views)', another)
      .option('--presenters <folder>', 'a folder of presenters (default: presenters)', another)
      .option('--config <file>', 'a module that exports the engine, for its folders, helpers and options');
  const writing = (usage: string, description: string): Command =>
    curly
      .command(usage)
      .description(description)
      .option('--views <folder>', 'the folder of templates (default: views)')
      .option('--presenters <folder>', 'the folder of presenters (default: presenters)')
      .addOption(
        new Option('--language <language>', 'default: ts where the project has TypeScript').choices(['ts', 'js']),
      )
      .option('--force', 'overwrite files that exist');
  const write = (flags: TargetFlags, make: (target: Target) => Generated): Promise<void> =>
    finish(writeFiles(make(readTarget(flags)), flags.force ?? false, terminal));

  reading('check', 'check every template against its presenter, rendering nothing')
    .addOption(formats(Object.keys(REPORTS)))
    .option('--types', "also prove, with the project's TypeScript, that each method gives what its tag needs")
    .option('--unused', 'also warn of public methods that no template uses')
    .option('--strict', 'end with 1 on warnings too')
    .action((flags: CheckFlags) => finish(checkCommand(flags, terminal)));
  reading('render <view>', 'print a view')
    .option('--props <file>', 'a JSON object of locals, or - for standard input')
    .option('--layout <name>', 'a layout under layouts/')
    .option('--no-layout', 'leave the layout out')
    .option(
      '--fragment <name>',
      'print only this fragment, and with several, each in turn',
      (name, earlier: string[] = []) => [...earlier, name],
    )
    .action((view: string, flags: RenderFlags) => finish(renderCommand(view, flags, terminal)));
  reading('list', 'list each view with its presenter, and what its template may refer to')
    .addOption(formats(['text', 'json']))
    .action((flags: Parameters<typeof listCommand>[0]) => finish(listCommand(flags, terminal)));
  reading('build', 'check every view, and write one module that holds them all, for a bundler')
    .requiredOption('--out <file>', 'the module to write: .ts, .js, .mjs or .cjs')
    .action((flags: BuildFlags) => finish(buildCommand(flags, terminal)));
  reading('lsp', 'serve an editor with the Language Server Protocol, on standard input and output')
    // Clients add these by themselves.
    .addOption(new Option('--stdio').hideHelp())
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .action(({ views, presenters, config }: ProjectFlags) => finish(serve({ views, presenters, config }, terminal)));
  writing('init', 'write a layout and a first view, and print the lines to add to the app').action(
    (flags: TargetFlags) => write(flags, init),
  );
  writing('generate <view> [names...]', 'write a template, its presenter and a spec').action(
    (view: string, names: string[], flags: TargetFlags) => write(flags, (target) => generate(target, view, names)),
  );
  writing(
    'scaffold <model> <fields...>',
    'write the views, presenters and router to list, show, add and edit a model; a field is title, pages:integer or size:select:s,m,l',
  ).action((model: string, fields: string[], flags: TargetFlags) =>
    write(flags, (target) => scaffold(target, model, fields)),
  );
  return curly;
}
