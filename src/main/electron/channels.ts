export const CHANNELS = {
  call: 'sensorbench:call',
  event: 'sensorbench:event',
  stageFile: 'sensorbench:stage-file',
  saveFile: 'sensorbench:save-file',
} as const;
