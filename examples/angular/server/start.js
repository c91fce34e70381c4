import { startServer } from './server.js';

const { url } = await startServer(Number(process.env.PORT ?? 4200));
console.log(`Open ${url}`);
