// The page's own files, which the build puts into dist/page.
import {readFile} from 'node:fs/promises'
import {join} from 'node:path'
import {packageRoot} from '../../../common/package'
import {open, type Route} from '../route'

const TYPES = {
  'index.html': 'text/html; charset=utf-8',
  'page.js': 'text/javascript; charset=utf-8',
  'page.css': 'text/css; charset=utf-8',
  'icon.svg': 'image/svg+xml',
}

function fileRoute(path: string, name: keyof typeof TYPES): Route {
  const read = (): Promise<Buffer> => readFile(join(packageRoot(), 'dist', 'page', name))
  return open(path, async () => ({code: 200, type: TYPES[name], body: await read()}), ['GET', 'HEAD'])
}

export const FILE_ROUTES: readonly Route[] = [
  fileRoute('', 'index.html'),
  ...(Object.keys(TYPES) as (keyof typeof TYPES)[]).map((name) => fileRoute(`/${name}`, name)),
]
