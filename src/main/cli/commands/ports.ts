import type { Command } from 'commander';
import { listPorts } from '../../acquisition/sources/serial-source';
import { printResult, table, type OutputFlags } from '../printing/output';

export function define(command: Command): void {
  command.action(async (flags: OutputFlags) => {
    printResult(await listPorts(), flags, ({ ports: found }) => {
      if (found.length === 0) return 'No serial ports were found.';
      const rows = found.map(({ path, manufacturer, vendorId, productId }) => [
        path,
        manufacturer ?? '',
        vendorId ? `${vendorId}:${productId}` : '',
      ]);
      return table([['Port', 'Maker', 'USB id'], ...rows]);
    });
  });
}
