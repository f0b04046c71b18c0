import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';

/** The libraries are bundled, so their notices go with the bundle. */
const license = { fileName: 'licenses.md' };

export default defineConfig({
  main: {
    build: {
      // The command line runs this same bundle under plain Node.
      target: 'node20',
      license,
      rolldownOptions: {
        input: {
          electron: 'src/main/electron/main.ts',
          cli: 'src/main/cli/main.ts',
          worker: 'src/main/jobs/worker.ts',
          'allan-worker': 'src/main/jobs/analysis/allan-worker.ts',
        },
        // One flat folder, so that any chunk finds the worker and the renderer by the same path.
        output: { format: 'es', chunkFileNames: '[name]-[hash].js' },
        // Of the ROS library's message writer, which is never called.
        checks: { eval: false },
        // Optional accelerators of ws.
        external: ['bufferutil', 'utf-8-validate'],
      },
    },
  },
  preload: {
    build: {
      rolldownOptions: {
        input: { preload: 'src/main/electron/preload.ts' },
        // A sandboxed preload cannot be an ES module.
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    plugins: [svelte({ configFile: false })],
    // One file from the local disk, so its size is no concern.
    build: { target: 'es2023', minify: true, license, chunkSizeWarningLimit: 2000 },
  },
});
