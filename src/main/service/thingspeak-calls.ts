import { addRecording } from './add-recording';
import type { Context, Handlers } from './context';

export function thingSpeakCalls(context: Context): Handlers<'thingspeak.'> {
  const { library, run } = context;
  return {
    'thingspeak.pull'({ access, job }) {
      const name = `ThingSpeak ${access.channel}`;
      return addRecording(context, name, (folder) =>
        run(job, 'pullThingSpeak', { access, name, folder }),
      );
    },

    'thingspeak.push': ({ id, span, access, options, job }) =>
      run(job, 'pushThingSpeak', {
        data: { path: library.recordingFolder(id), span },
        access,
        options,
      }),
  };
}
