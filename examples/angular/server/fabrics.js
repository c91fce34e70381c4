const namesByFibre = {
  cotton: 'Batiste Calico Canvas Corduroy Denim Gingham Moleskin Muslin Poplin Seersucker Terry Voile',
  linen: 'Butcher Cambric Crash Damask Holland Huckaback Lawn Osnaburg',
  silk: 'Brocade Charmeuse Chiffon Dupioni Georgette Habotai Organza Shantung Taffeta Velvet',
  wool: 'Baize Bouclé Challis Felt Flannel Gabardine Loden Melton Serge Tweed Worsted',
};

export const someFabrics = () =>
  Object.entries(namesByFibre)
    .flatMap(([fibre, names]) => names.split(' ').map((name) => ({ name, fibre })))
    .map((fabric, index) => ({
      id: index + 1,
      ...fabric,
      price_per_metre: 9 + index * 1.25,
      in_stock: index % 7 !== 2,
      version: 1,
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
