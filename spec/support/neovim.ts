import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { describeWith, findProgram } from './needs';
import { CLI, project } from './project';

const program = findProgram('nvim');

export const describeWithNeovim = describeWith('nvim', program);

/** A headless Neovim with `curly lsp` as its server. Its methods are the commands of `neovim.lua`. */
export async function startNeovim(cwd, ...flags): Promise<any> {
  const home = project().root;
  const args = ['--headless', '--clean', '-n', '-c', 'lua dofile(vim.env.DRIVER)'];
  const env = {
    ...process.env,
    DRIVER: path.join(__dirname, 'neovim.lua'),
    XDG_CACHE_HOME: home,
    XDG_STATE_HOME: home,
  };
  const child = spawn(program, args, { cwd, env, stdio: ['pipe', 'pipe', 'ignore'] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const call = async (...words) => {
    child.stdin.write(`${JSON.stringify(words)}\n`);
    const [ok, result] = JSON.parse((await lines.next()).value);
    if (!ok) throw new Error(result);
    return result;
  };
  await call('start', [process.execPath, CLI, 'lsp', ...flags]);
  const commands = ['open', 'type', 'text', 'diagnostics', 'ask', 'go', 'fix', 'save'];
  return {
    ...Object.fromEntries(commands.map((name) => [name, (...words) => call(name, ...words)])),
    quit: () => (child.stdin.end(), once(child, 'exit')),
  };
}
