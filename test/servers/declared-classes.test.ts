import { describe } from 'vitest';
import { djangoClasses } from './classes/django.js';
import { fastApiClasses } from './classes/fastapi.js';
import { railsClasses } from './classes/rails.js';
import { bookSuite } from './suite/index.js';
import { django, fastapi, rails } from './support/apps.js';
import { useServer } from './support/use-server.js';

describe('django', () => bookSuite(useServer(django), djangoClasses));
describe('rails', () => bookSuite(useServer(rails), railsClasses));
describe('fastapi', () => bookSuite(useServer(fastapi), fastApiClasses));
