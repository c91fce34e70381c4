/** A record of twelve attributes: two dates, a list and a nested object among them. */
export const row = (id) => ({
  id,
  name: `fabric ${id}`,
  kind: 'wool',
  price: 12.5,
  stock: id % 100,
  active: true,
  note: null,
  supplier_id: id % 7,
  created_at: '2026-01-15T10:00:00.000Z',
  updated_at: '2026-02-15T10:00:00.000Z',
  tags: ['soft', 'warm'],
  address: { city: 'Bern', zip: '3011' },
});

export const rows = (first, count) => Array.from({ length: count }, (_, index) => row(first + index));
