import { defineSdf } from '../sdf.js';

export const entropicTilt = defineSdf({
  name: 'entropic-tilt',
  parameters: {},
  create() {
    throw new Error('not built yet');
  },
});
