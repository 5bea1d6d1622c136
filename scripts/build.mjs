// Bundles src/ into dist/. Start-up time decides the shape: CommonJS loads faster than ES modules, each file costs
// about a millisecond, and so does every 30 KB of code that a check does not need.
import {readdirSync, readFileSync, rmSync} from 'node:fs'
import {join} from 'node:path'
import {fileURLToPath} from 'node:url'
import commonjs from '@rollup/plugin-commonjs'
import {nodeResolve} from '@rollup/plugin-node-resolve'
import {build, transform} from 'esbuild'
import {rollup} from 'rollup'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

/** Bundled, because they are slow to load file by file or are ES modules only, or are for the page. */
const BUNDLED = ['zod', 'execa', 'egoroof-blowfish', 'preact', 'uplot']

const {dependencies, optionalDependencies} = JSON.parse(readFileSync('package.json', 'utf8'))
const external = Object.keys({...dependencies, ...optionalDependencies}).filter((name) => !BUNDLED.includes(name))
const commands = readdirSync('src/commands', {recursive: true})
  .filter((file) => file.endsWith('.ts'))
  .map((file) => [`commands/${file.slice(0, -3).replaceAll('\\', '/')}`, join('src/commands', file)])

const typescript = {
  name: 'typescript',
  transform: (code, id) =>
    id.endsWith('.ts') ? transform(code, {loader: 'ts', target: 'node20.17'}).then(({code}) => code) : undefined,
}

/** The files that `id` imports outright, and itself. */
function closure(id, getModuleInfo, found = new Set()) {
  if (found.has(id) || getModuleInfo(id).isExternal) return found
  found.add(id)
  for (const imported of getModuleInfo(id).importedIds) closure(imported, getModuleInfo, found)
  return found
}

/** Each of these, with all that it imports, is one file. What two of them share goes with the first. */
const GROUPS = {
  core: ['cli/main', 'checks/drives/percent', 'config/release-traits', 'common/koffi'],
  classic: ['define', 'report', 'scales'].map((name) => `checks/framework/classic/${name}`),
  modern: ['checks/framework/modern/define'],
  linux: ['drives', 'memory'].map((name) => `platform/linux/${name}`),
}

function manualChunks() {
  let groups
  return (id, {getModuleInfo}) => {
    groups ??= Object.entries(GROUPS).map(([name, roots]) => [
      name,
      new Set(roots.flatMap((root) => [...closure(join(process.cwd(), 'src', `${root}.ts`), getModuleInfo)])),
    ])
    const wanting = groups.filter(([, members]) => members.has(id))
    return wanting.length > 1 ? groups[0][0] : wanting[0]?.[0]
  }
}

/** Modules use the same names for their files, so theirs begin with that of the folder. */
function chunkName({name, moduleIds}) {
  const [, module, file] = /[\\/]src[\\/]modules[\\/]([\w-]+)[\\/]([\w-]+)\.ts$/.exec(moduleIds.at(-1)) ?? []
  return `${file === name ? `${module}-` : ''}[name]-[hash].js`
}

const bundle = await rollup({
  input: {
    main: 'src/cli/main.ts',
    worker: 'src/runner/worker.ts',
    'lua-thread': 'src/external/lua/thread.ts',
    help: 'src/cli/help.ts',
    ...Object.fromEntries(commands),
  },
  external: (id) => external.some((name) => id === name || id.startsWith(`${name}/`)),
  plugins: [typescript, nodeResolve({extensions: ['.ts', '.js'], exportConditions: ['node']}), commonjs()],
  preserveEntrySignatures: 'allow-extension',
  onwarn(warning) {
    if (!/node_modules/.test(warning.message)) throw new Error(warning.message)
  },
})
rmSync('dist', {recursive: true, force: true})
await bundle.write({
  dir: 'dist',
  format: 'cjs',
  exports: 'named',
  interop: 'compat',
  generatedCode: 'es2015',
  dynamicImportInCjs: false,
  hoistTransitiveImports: false,
  chunkFileNames: chunkName,
  manualChunks: manualChunks(),
})

// The status page, for the browser.
const PAGE = 'src/modules/web/page'
await build({
  entryPoints: [
    {in: `${PAGE}/main.tsx`, out: 'page'},
    {in: `${PAGE}/page.css`, out: 'page'},
    `${PAGE}/index.html`,
    `${PAGE}/icon.svg`,
  ],
  outdir: 'dist/page',
  loader: {'.html': 'copy', '.svg': 'copy'},
  bundle: true,
  minify: true,
  target: ['es2022', 'chrome111', 'firefox113', 'safari16.4'],
  logLevel: 'warning',
})
