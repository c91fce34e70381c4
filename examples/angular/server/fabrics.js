const namesByFibre = {
  cotton: ['Corduroy', 'Denim', 'Muslin', 'Poplin'],
  linen: ['Cambric', 'Damask', 'Huckaback'],
  silk: ['Chiffon', 'Habotai', 'Organza'],
  wool: ['Bouclé', 'Flannel', 'Loden', 'Tweed'],
};

export const someFabrics = () =>
  Object.entries(namesByFibre)
    .flatMap(([fibre, names]) => names.map((name) => ({ name, fibre })))
    .map((fabric, index) => ({
      id: index + 1,
      ...fabric,
      price_per_metre: 12 + index * 2.5,
      updated_at: '2026-03-02T09:30:00Z',
    }));

/** Messages by field, as a Rails API gives them. */
export function problemsWith({ id, name, price_per_metre: price }, fabrics) {
  const problems = {};
  if (typeof name !== 'string' || name.trim() === '') problems.name = ['Give the fabric a name.'];
  else if (fabrics.some((other) => other.id !== id && other.name.toLowerCase() === name.toLowerCase())) {
    problems.name = ['Another fabric has this name.'];
  }
  if (!(price > 0)) problems.price_per_metre = ['The price must be above zero.'];
  return problems;
}
