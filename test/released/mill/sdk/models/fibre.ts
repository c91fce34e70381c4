export type Fibre = 'cotton' | 'linen' | 'silk' | 'wool';
