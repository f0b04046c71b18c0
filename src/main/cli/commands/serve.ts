import type { Command } from 'commander';
import { keepAwake } from '../../acquisition/keep-awake';
import { defaultLibraryFolder } from '../../library/library';
import { interrupted } from '../interrupt';
import { wholeNumber } from '../options/option-values';
import { printResult, type OutputFlags } from '../printing/output';

export function define(command: Command): void {
  command
    .option('--port <n>', 'by default, any free one', wholeNumber(0, 65_535))
    .option('--library <dir>', 'the folder of recordings and profiles')
    .action(async (flags: OutputFlags & { port?: number; library?: string }) => {
      const { Service } = await import('../../service/service');
      const { startWebHost } = await import('../../web/web-host');
      const stopAsked = interrupted();
      const service = new Service(flags.library ?? defaultLibraryFolder());
      let allowSleep: (() => void) | null = null;
      service.subscribe(() => {
        if (service.isRecording) allowSleep ??= keepAwake();
        else allowSleep = (allowSleep?.(), null);
      });
      try {
        const { address, close } = await startWebHost(service, flags.port ?? 0);
        const library = service.libraryFolder;
        printResult(
          { address, library, problems: [] },
          flags,
          () => `Sensorbench is at ${address}\nIts library is ${library}. Ctrl+C stops it.`,
        );
        await stopAsked;
        close();
      } finally {
        await service.close();
      }
    });
}
