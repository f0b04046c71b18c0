import { navigation } from './navigation.svelte';

export const shownProfile = $state<{ id: string | null }>({ id: null });

export function showProfile(id: string): void {
  shownProfile.id = id;
  navigation.view = 'profiles';
}
