import { InputError } from '#shared/base/problems/input-error';
import { openPorts } from '../acquisition/open-device';
import { Recorder } from '../acquisition/recorder';
import { listPorts } from '../acquisition/sources/serial-source';
import type { Context, Handlers } from './context';

const STATUS_MS = 200;

export function recorderCalls(context: Context): Handlers<'recorder.' | 'ports.'> {
  const { library, emit } = context;
  let starting = false;

  function follow(recorder: Recorder): void {
    const report = (): void => emit({ type: 'recorder', status: recorder.status() });
    const timer = setInterval(report, STATUS_MS);
    emit({ type: 'library' });
    void recorder.finished.then(() => {
      clearInterval(timer);
      report();
      emit({ type: 'library' });
    });
  }

  function running(): Recorder {
    if (context.recorder?.running) return context.recorder;
    throw new InputError('notRunning', 'Nothing is being recorded. Start the device first.');
  }

  return {
    'ports.list': listPorts,
    'recorder.status': () => context.recorder?.status() ?? null,

    async 'recorder.start'({ ports, presets = [], name, durationS }) {
      if (starting || context.recorder?.running)
        throw new InputError('stillRunning', 'A recording is running. Stop it first.');
      starting = true;
      try {
        const readOptions = { presets: presets.map((choice) => library.lookup.preset(choice)) };
        const opened = await openPorts(ports);
        const folder = library.recordingFolder(library.newRecordingId(name));
        context.recorder = await Recorder.start(opened, { folder, name, durationS, readOptions });
      } finally {
        starting = false;
      }
      follow(context.recorder);
      return context.recorder.status();
    },

    'recorder.send': ({ line, port }) => running().send(line, port),
    'recorder.mark': ({ label }) => running().mark(label),
    'recorder.capture': ({ seconds }) => running().capture(seconds),

    async 'recorder.stop'() {
      await context.recorder?.stop();
      return context.recorder?.status() ?? null;
    },
  };
}
