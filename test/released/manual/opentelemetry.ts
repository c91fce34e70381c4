import { createClient } from 'kyrie';
import { instrument } from 'kyrie/otel';

const api = instrument(createClient({ baseUrl: 'https://api.example.com/v1' }));
