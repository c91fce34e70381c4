export { KyrieExceptionFilter, type KyrieExceptionFilterOptions } from './exception-filter.js';
export { KyrieModule } from './kyrie-module.js';
export type { KyrieModuleAsyncOptions, KyrieModuleOptions, KyrieOptionsFactory } from './options.js';
export {
  getClientToken,
  getResourceToken,
  getTransportToken,
  InjectClient,
  InjectResource,
} from './tokens.js';
