import { InputError } from '#shared/errors/input-error';
import { openDevice } from '../acquisition/open-device';
import { Recorder } from '../acquisition/recorder';
import { listPorts } from '../acquisition/serial-source';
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

  return {
    'ports.list': listPorts,
    'recorder.status': () => context.recorder?.status() ?? null,

    async 'recorder.start'({ device, name, durationS }) {
      if (starting || context.recorder?.running)
        throw new InputError('A recording is running. Stop it first.');
      starting = true;
      try {
        const source = await openDevice(device);
        const folder = library.recordingFolder(library.newRecordingId(name));
        context.recorder = await Recorder.start(source, { folder, name, durationS });
      } finally {
        starting = false;
      }
      follow(context.recorder);
      return context.recorder.status();
    },

    'recorder.send': ({ line }) => context.recorder?.send(line),

    'recorder.capture'({ seconds }) {
      if (!context.recorder?.running)
        throw new InputError('Nothing is being recorded. Start the device first.');
      return context.recorder.capture(seconds);
    },

    async 'recorder.stop'() {
      await context.recorder?.stop();
      return context.recorder?.status() ?? null;
    },
  };
}
