/** Ends a run with what the skipped tests lacked, and how to get it. */
export class SkippedReporter {
  onInit({ logger }) {
    this.logger = logger;
  }

  onTestRunEnd(modules) {
    const counts = new Map();
    for (const test of modules.flatMap(({ children }) => [...children.allTests('skipped')])) {
      // A test that a filter left out has no note.
      const { note } = test.result();
      if (note) counts.set(note, (counts.get(note) ?? 0) + 1);
    }
    if (counts.size === 0) return;
    const lines = [...counts]
      .sort(([, a], [, b]) => b - a)
      .map(([note, count]) => `${String(count).padStart(5)}  ${note}`);
    this.logger.log(['Tests that were skipped, and what they need:', ...lines, ''].join('\n'));
  }
}
