import {chromium} from 'playwright-core'
import {required} from './programs'

/** Debian's Chromium, in which no name resolves, so that it reaches loopback alone. */
export const startBrowser = () =>
  chromium.launch({
    executablePath: required('/usr/bin/chromium'),
    args: ['--disable-quic', '--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  })

export async function logIn(page, password, user = 'admin') {
  await page.getByLabel('User').fill(user)
  await page.getByLabel('Password').fill(password)
  await page.keyboard.press('Enter')
}
