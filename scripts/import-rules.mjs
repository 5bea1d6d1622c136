// Two rules for the linter. Unlike its own, they also see `import()` and imports of types.
import {existsSync, readFileSync, statSync} from 'node:fs'
import {dirname, join, relative, sep} from 'node:path'
import typescript from 'typescript'

const resolved = (from, name) =>
  name.startsWith('.')
    ? ['.ts', '.tsx', '/index.ts'].map((end) => join(dirname(from), name + end)).find(existsSync)
    : undefined

/** Calls `visit` with each import of a file of the project. */
function onImports({filename}, visit) {
  const take = ({source}) => {
    const file = typeof source?.value === 'string' && resolved(filename, source.value)
    if (file) visit(file, source)
  }
  return {ImportDeclaration: take, ImportExpression: take, ExportNamedDeclaration: take, ExportAllDeclaration: take}
}

const known = new Map()

function importsOf(file) {
  const {mtimeMs} = statSync(file)
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const {importedFiles} = typescript.preProcessFile(readFileSync(file, 'utf8'))
    known.set(file, {mtimeMs, files: importedFiles.flatMap(({fileName}) => resolved(file, fileName) ?? [])})
  }
  return known.get(file).files
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainBetween(start, goal) {
  const chains = new Map([[start, [start]]])
  for (const [file, chain] of chains) {
    if (file === goal) return chain
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next])
  }
  return undefined
}

const noCircles = {
  create: (context) =>
    onImports(context, (file, node) => {
      const names = chainBetween(file, context.filename)?.map((one) => relative(context.cwd, one))
      if (names) context.report({node, message: `This import leads back here: ${names.join(' > ')}`})
    }),
}

/** Its option lists the folders of src/. Each may import only from those after it. */
const layers = {
  meta: {schema: [{type: 'array', items: {type: 'string'}}]},
  create(context) {
    const [order] = context.options
    const folderOf = (file) => relative(join(context.cwd, 'src'), file).split(sep)[0]
    const own = folderOf(context.filename)
    if (!order.includes(own))
      return {Program: (node) => context.report({node, message: `src/${own} has no place in the order of folders.`})}
    return onImports(context, (file, node) => {
      if (order.indexOf(folderOf(file)) < order.indexOf(own))
        context.report({node, message: `src/${own} may not import from ${folderOf(file)}, which is above it.`})
    })
  },
}

export default {rules: {layers, 'no-circles': noCircles}}
