import { AsyncLocalStorage } from 'node:async_hooks';

const printed = new AsyncLocalStorage();

for (const name of ['stdout', 'stderr']) {
  const write = process[name].write.bind(process[name]);
  process[name].write = (text, ...rest) => {
    const output = printed.getStore();
    return output ? Boolean((output[name] += text)) : write(text, ...rest);
  };
}

/** Runs a command in this process, which spares half a second of loading each time. */
export async function runHere(words) {
  const { runCommand } = await import('#main/cli/program');
  const output = { stdout: '', stderr: '' };
  const status = await printed.run(output, () => runCommand(words));
  return { status, ...output };
}
