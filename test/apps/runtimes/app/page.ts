// For browsers.
import { checks } from './checks.ts';
import { observe } from './observe.ts';

await observe(location.origin, checks);
