import { defineSdf } from '../sdf.js';

export const shortfall = defineSdf({
  name: 'shortfall',
  parameters: {},
  create() {
    throw new Error('not built yet');
  },
});
