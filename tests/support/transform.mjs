import { transformSync } from 'esbuild';

// A global is slow to reach from inside Jest's sandbox, and the engine's inner loops use these.
const banner =
  'const { Array, Boolean, Infinity, Map, Math, Number, Object, Set, String, undefined } = globalThis;';

// esbuild exports through getters, which make every call between modules slow.
const footer =
  "module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });";

export default {
  process(source, file) {
    const options = {
      format: 'cjs',
      target: 'node20',
      sourcefile: file,
      sourcemap: true,
      supported: { 'dynamic-import': false },
    };
    const typescript = {
      loader: 'ts',
      banner,
      footer,
      tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    };
    return transformSync(source, {
      ...options,
      ...(/\.(ts|mjs)$/.test(file) ? typescript : { loader: 'text' }),
    });
  },
};
