import type { ViewName } from '#shared/api/bridge';
import { on } from '../api/client';

export const navigation = $state({ view: 'record' as ViewName, connected: true });

on('show', ({ view }) => (navigation.view = view));
on('connection', ({ connected }) => (navigation.connected = connected));
