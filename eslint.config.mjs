import js from '@eslint/js'
import typescript from 'typescript-eslint'
import imports from './scripts/import-rules.mjs'

/** Imports run one way: a folder of src/ may import only from those after it. */
const LAYERS = [
  ...['commands', 'cli', 'suites', 'service', 'assembly', 'modules', 'agent', 'runner', 'external', 'checks'],
  ...['thresholds', 'filters', 'config', 'platform', 'state', 'output', 'common'],
]

export default typescript.config(
  {ignores: ['dist', '.cache', 'release', 'test/fixtures']},
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', {argsIgnorePattern: '^_'}],
    },
  },
  {
    files: ['**/*.js', '**/*.mjs'],
    languageOptions: {
      globals: {Buffer: true, URL: true, console: true, process: true, require: true, setTimeout: true},
    },
    rules: {'@typescript-eslint/no-require-imports': 'off'},
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    languageOptions: {parserOptions: {projectService: true}},
    plugins: {imports},
    rules: {
      'imports/layers': ['error', LAYERS],
      'imports/no-circles': 'error',
      '@typescript-eslint/consistent-type-imports': [
        'error',
        {fixStyle: 'inline-type-imports', disallowTypeAnnotations: false},
      ],
      '@typescript-eslint/no-import-type-side-effects': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', {allowExpressions: true}],
      '@typescript-eslint/no-floating-promises': 'error',
    },
  },
)
