import { byId, onClick } from '../dom.js';
import type { PageStore } from '../store.js';

const NEWS_MS = 5000;

/** One message at a time. An error stays until it is dismissed or an edit succeeds. */
export function showNotices(store: PageStore): void {
  const dismiss = (): void => store.set({ notice: undefined });
  let timer: ReturnType<typeof setTimeout> | undefined;
  onClick('dismiss', dismiss);
  store.watchKeys(['notice'], ({ notice }) => {
    clearTimeout(timer);
    if (notice?.kind === 'news') timer = setTimeout(dismiss, NEWS_MS);
    byId('notice').dataset.kind = notice?.kind ?? 'none';
    byId('notice-text').textContent = notice?.text ?? '';
  });
}
