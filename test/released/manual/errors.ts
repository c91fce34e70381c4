import { createClient, NotFoundError } from 'kyrie';

const api = createClient({ baseUrl: 'https://api.example.com/v1' });

async function fabricOrNothing(id: number) {
  try {
    return (await api.get(`/fabrics/${id}`)).data;
  } catch (error) {
    if (error instanceof NotFoundError) return undefined;
    throw error;
  }
}

const lenient = api.extend({ throwOn: { except: [404] } });
const { status, data } = await lenient.get('/fabrics/9');

const serverOnly = api.extend({ throwOn: (code) => code >= 500 });
