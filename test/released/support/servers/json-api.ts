import { reply, type Handler, type Received } from '../server.js';
import { pageOf, routes } from './routes.js';

const mediaType = 'application/vnd.api+json';
const document = (status: number, body: object) => reply(status, body, { 'content-type': mediaType });
const refuse = (status: number, detail: string, pointer?: string) =>
  document(status, { errors: [{ status: String(status), detail, source: { pointer } }] });

const storyOf = (id: number, headline: string, editorId?: string) => ({
  type: 'stories',
  id: String(id),
  attributes: { headline },
  relationships: { editor: { data: editorId ? { type: 'people', id: editorId } : null } },
});

type Story = ReturnType<typeof storyOf>;

/** Refuses what the specification has a server refuse: another media type, type or id. */
export function jsonApi() {
  const people = ['Ann', 'Ben'].map((name, index) => ({
    type: 'people',
    id: String(index + 1),
    attributes: { name },
  }));
  const stories = [storyOf(1, 'Tweed', '1'), storyOf(2, 'Felt', '2'), storyOf(3, 'Lace')];

  function save(stored: Story, { method, text }: Received) {
    const { data } = JSON.parse(text) as { data: Partial<Story> };
    const isNew = method === 'POST';
    if (data.type !== stored.type) return refuse(409, 'is of another type', '/data/type');
    if (data.id !== (isNew ? undefined : stored.id)) return refuse(isNew ? 403 : 409, 'is wrong', '/data/id');
    const story = {
      ...stored,
      attributes: { ...stored.attributes, ...data.attributes },
      relationships: { ...stored.relationships, ...data.relationships },
    };
    if (!story.attributes.headline) return refuse(422, 'must not be blank', '/data/attributes/headline');
    stories[Number(story.id) - 1] = story;
    return document(isNew ? 201 : 200, { data: story });
  }

  const route = routes({
    'GET /people/*': (_, id) => document(200, { data: people[Number(id) - 1] }),
    'GET /stories'(request) {
      const { items, next } = pageOf(
        stories,
        request,
        Number(request.query.get('page[size]')),
        'page[number]',
      );
      const editors = people.filter(({ id }) =>
        items.some((item) => item.relationships.editor.data?.id === id),
      );
      const included = request.query.get('include') === 'editor' ? editors : undefined;
      return document(200, { data: items, included, links: { next } });
    },
    'POST /stories': (request) => save(storyOf(stories.length + 1, ''), request),
    'PATCH /stories/*': (request, id) => save(stories[Number(id) - 1]!, request),
  });
  const api: Handler = (request, response) => {
    if (request.headers.accept !== mediaType) return refuse(406, 'Not acceptable');
    if (request.text && request.headers['content-type'] !== mediaType)
      return refuse(415, 'Unsupported media type');
    return route(request, response);
  };
  return { api, stories };
}
