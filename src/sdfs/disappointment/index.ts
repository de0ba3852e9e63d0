import { defineSdf } from '../sdf.js';

export const disappointment = defineSdf({
  name: 'disappointment',
  parameters: {},
  create() {
    throw new Error('not built yet');
  },
});
