import { randomBytes } from 'node:crypto';
import type { Request, RequestHandler } from 'express';

function tokenInCookie(req: Request): string | undefined {
  return /(?:^|;\s*)csrf=([\w-]{32})(?:;|$)/.exec(req.get('Cookie') ?? '')?.[1];
}

/** Gives each visitor a token, in a cookie and in the locals. */
export const csrfToken: RequestHandler = (req, res, next) => {
  const known = tokenInCookie(req);
  res.locals.csrfToken = known ?? randomBytes(24).toString('base64url');
  if (!known) res.cookie('csrf', res.locals.csrfToken, { httpOnly: true, sameSite: 'lax' });
  next();
};

/** Another site can post a form here, but cannot read the cookie to copy its token. */
export function hasValidToken(req: Request): boolean {
  const token = tokenInCookie(req);
  return token !== undefined && req.body?.csrf === token;
}
