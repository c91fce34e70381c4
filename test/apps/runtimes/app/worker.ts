// For `workerd test`.
import { checks } from './checks.ts';
import { observe } from './observe.ts';

export default { test: (_: unknown, env: { API_URL: string }) => observe(env.API_URL, checks) };
