import type { Command } from 'commander';
import { BUILT_IN_PRESETS } from '#shared/data/devices/presets/built-in';
import { defaultLibraryFolder, storedIds } from '../../library/library';
import { printResult, table, type OutputFlags } from '../printing/output';

export function define(command: Command): void {
  command.action((flags: OutputFlags) => {
    const builtIn = [...BUILT_IN_PRESETS].map(([name, { title, about, options }]) => ({
      name,
      title,
      about,
      options,
    }));
    const saved = storedIds(defaultLibraryFolder(), 'presets');
    const described = builtIn.map(({ name, title, about, options }) => {
      const rows = Object.entries(options).map(([key, { label, choices, otherwise }]) => [
        `  ${key}`,
        label,
        choices?.join(', ') ?? otherwise ?? 'required',
      ]);
      return `${name}: ${title}. ${about}\n${table(rows)}`.trimEnd();
    });
    printResult({ presets: builtIn, saved, problems: [] }, flags, () =>
      [
        ...described,
        ...(saved.length > 0 ? [`Yours: ${saved.join(', ')}`] : []),
        'The first value is the default. For example: --preset encoder:column=ticks,counts=360',
      ].join('\n\n'),
    );
  });
}
