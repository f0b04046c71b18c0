import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** Any port, since an SSH tunnel may have its own. Other names would allow DNS rebinding. */
const LOOPBACK_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d{1,5})?$/;

function sameSecret(given: string | null | undefined, secret: string): boolean {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

export function requestUrl({ url = '/' }: IncomingMessage): URL {
  return new URL(`http://localhost${url.startsWith('/') ? url : '/'}`);
}

/** Who may talk to the web host: only a page that was opened from the printed address. */
export class Access {
  readonly token = randomBytes(24).toString('base64url');
  /**
   * Scripts and styles are fetched without the token, so a cookie admits them. Browsers send it to
   * every port of this host, which is why it admits nothing else.
   */
  private readonly assetKey = randomBytes(24).toString('hex');
  private readonly cookieName = `sensorbench-${randomBytes(4).toString('hex')}`;

  get cookie(): string {
    return `${this.cookieName}=${this.assetKey}; Path=/assets; Max-Age=3600; HttpOnly; SameSite=Strict`;
  }

  /** Why a request is refused; null if it is not. */
  refusal(request: IncomingMessage): { status: number; message: string } | null {
    const { host = '', origin, cookie = '' } = request.headers;
    if (!LOOPBACK_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`)) {
      return { status: 403, message: 'Requests from other sites are refused.' };
    }
    const { pathname, searchParams } = requestUrl(request);
    const key = new RegExp(`${this.cookieName}=(\\w+)`).exec(cookie)?.[1];
    if (pathname.startsWith('/assets/') && sameSecret(key, this.assetKey)) return null;
    if (sameSecret(searchParams.get('token'), this.token)) return null;
    return {
      status: 401,
      message: 'Open the address that Sensorbench printed when it started, with its token.',
    };
  }
}
