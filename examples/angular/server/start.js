import { startServer } from './server.js';

// Slow enough to see the page load and save.
const { url } = await startServer(Number(process.env.PORT ?? 4200), 300);
console.log(`Open ${url}`);
