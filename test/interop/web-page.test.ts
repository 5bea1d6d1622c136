import assert from 'node:assert/strict'
import {writeFileSync} from 'node:fs'
import {join} from 'node:path'
import {after, before, test} from 'node:test'
import {logIn, startBrowser} from '../support/browser'
import {eventually, scratch} from '../support/programs'
import {basic, PASSWORD, startWeb} from '../support/web'

const HTML = '<img src=x onerror=document.title=1><b id=injected>'

let browser
before(async () => (browser = await startBrowser()))
after(() => browser.close())

/** A tab that fails the test for any error of a script, breach of the policy, or request to another place. */
async function open(t, url, options = {}) {
  const context = await browser.newContext({ignoreHTTPSErrors: true, ...options})
  const [page, faults] = [await context.newPage(), []]
  page.on('pageerror', (error) => faults.push(error.message))
  page.on(
    'console',
    (line) => line.type() === 'error' && !line.text().startsWith('Failed to load resource') && faults.push(line.text()),
  )
  page.on('request', (request) => request.url().startsWith(url) || faults.push(request.url()))
  await page.goto(url)
  t.after(async () => (await context.close(), assert.deepEqual(faults, [])))
  const card = (name) => page.getByRole('region', {name, exact: true})
  const view = (name) => page.getByRole('navigation').getByRole('link', {name}).click()
  return {page, card, view, faults}
}

test('a file name and a log line that hold HTML stay text, in every view', async (t) => {
  const folder = scratch()
  writeFileSync(join(folder, HTML), `${HTML}\n`)
  const {url, query, ask} = await startWeb(t, `[/settings/WEB/server/users/${HTML}]\npassword = pw\nrole = full`)
  const files = [`path=${folder}`, 'crit=size > 0', 'top-syntax=${list}', 'detail-syntax=${name}']
  await query(`check_files?${files.map(encodeURIComponent).join('&')}`)
  await query(
    `check_logfile?${[`file=${join(folder, HTML)}`, 'warn=count > 0', 'top-syntax=${list}', 'detail-syntax=${line}'].map(encodeURIComponent).join('&')}`,
  )
  await query('check_ok')
  await ask('/api', basic(HTML, 'wrong'))

  const {page, card, view, faults} = await open(t, url)
  const staysText = async (where) => {
    await where.getByText(HTML).first().waitFor()
    assert.equal(await page.locator('#injected, img[src=x]').count(), 0)
  }
  await logIn(page, 'pw', HTML)
  await staysText(card('Latest answers'))
  const rows = await card('Latest answers')
    .locator('tbody tr')
    .evaluateAll((all) => all.map(({cells}) => [cells[0].innerText, cells[2].innerText]))
  assert.deepEqual(rows.slice(0, 2), [
    ['CRITICAL', HTML],
    ['WARNING', HTML],
  ])

  await page.getByRole('link', {name: 'check_files'}).click()
  await page.getByRole('button', {name: 'Run'}).click()
  for (const name of ['Answer', 'Explanation']) await staysText(card(name))
  await view('Log')
  await staysText(card('Log, newest first'))

  await assert.rejects(
    page.evaluate((html) => void (document.body.innerHTML = html), HTML),
    /TrustedHTML/,
  )
  await eventually(() => faults.length > 0, 'the browser to report that')
  assert.match(faults.pop(), /TrustedHTML/)
})

test('by keyboard alone: log in, try a check, read its limits, and log out', async (t) => {
  const {url, nrpePort, ask} = await startWeb(t)
  const {page, card} = await open(t, url)
  const focused = () =>
    page.evaluate(() => (document.activeElement.labels?.[0] ?? document.activeElement).firstChild?.textContent.trim())
  async function tabTo(name, key = 'Tab') {
    for (let presses = 0; (await focused()) !== name; presses++) {
      assert.ok(presses < 20, `${name} cannot be reached`)
      await page.keyboard.press(key)
    }
  }
  await page.locator('[name=password]:focus').waitFor()
  await page.keyboard.type(`${PASSWORD}\n`)
  await page
    .getByRole('img', {name: /^CPU in use: [\d.]+% now/})
    .locator('canvas')
    .waitFor()
  assert.match(await card('Memory').innerText(), /Physical\s+\d+% · [\d.]+ [MG]B used/)
  assert.match(await card('Drives').innerText(), /No trend yet/)

  await tabTo('Try a check', 'Shift+Tab')
  await page.keyboard.press('Enter')
  await card('About check_drivesize').waitFor()
  await tabTo('Command')
  await page.keyboard.type('check_memory')
  await card('About check_memory').getByText('type=TYPE').waitFor()
  await tabTo('Arguments')
  await page.keyboard.type('type=physical "warn=used > 0%" "crit=used > 100%"\n')
  assert.match(await card('Answer').innerText(), /WARNING: physical[^]*physical %\s+\d+%\s+0%\s+100%/)
  assert.deepEqual(
    await card('Answer')
      .locator('tr:last-child .mark')
      .evaluateAll((marks) => marks.map(({style}) => style.left)),
    ['0%', '100%'],
  )
  assert.match(await card('Explanation').innerText(), /physical[^]*WARNING/)
  assert.match(
    await card('For Nagios').innerText(),
    new RegExp(
      `check_nrpe -H \\$HOSTADDRESS\\$ -p ${nrpePort} -c check_memory -a type=physical 'warn=used > 0%'[^]*NRPE would refuse it`,
    ),
  )

  const {key} = await page.evaluate(() => JSON.parse(Object.values(sessionStorage)[0]))
  await tabTo('Log out', 'Shift+Tab')
  await page.keyboard.press('Enter')
  await page.getByLabel('Password').waitFor()
  assert.equal((await ask('/api', {TOKEN: key})).code, 403)
})

test('a failed login says whether the password, the grant or the address was wrong', async (t) => {
  const users =
    '[/settings/WEB/server/users/lost]\npassword = pw\nrole = reader\n[/settings/WEB/server/users/c]\npassword = pw\nrole = client'
  const {url} = await startWeb(t, `${users}\n[/settings/WEB/server/roles]\nreader = info.get`)
  const {page, card} = await open(t, url)
  await logIn(page, 'wrong')
  assert.equal(
    await page.getByRole('alert').innerText(),
    "The user name or the password is wrong. The agent's log says which.",
  )
  await logIn(page, 'pw', 'lost')
  await page.getByRole('alert').getByText('The role reader of lost lacks the grant login.get.').waitFor()
  await logIn(page, 'pw', 'c')
  await card('Latest answers').getByText('lacks the grant answers.list').waitFor()

  const stranger = await open(t, (await startWeb(t, 'allowed hosts = 192.0.2.1')).url)
  assert.match(await stranger.page.locator('body').innerText(), /the address 127\.0\.0\.1 is not in allowed hosts/)
})

test('answers that can no longer be renewed are marked as old', async (t) => {
  const {url, query, child, exited} = await startWeb(t)
  await query('check_ok')
  const {page, card} = await open(t, url)
  await logIn(page, PASSWORD)
  await card('Latest answers').getByText('1 OK').waitFor()
  child.kill('SIGTERM')
  await exited
  await card('Latest answers')
    .getByText(/^The agent does not answer\. This is from/)
    .waitFor()
  assert.deepEqual(
    [
      await card('Latest answers').getByText('1 OK').count(),
      await card('Latest answers').locator('.stale table').count(),
    ],
    [0, 1],
  )
})

test('on a phone, in the dark, no view is wider than the screen', async (t) => {
  const {url, query} = await startWeb(t)
  await query(`check_warning?message=${'long'.repeat(60)}`)
  const {page, card, view} = await open(t, url, {viewport: {width: 340, height: 700}, colorScheme: 'dark'})
  await logIn(page, PASSWORD)
  for (const [name, last] of [
    ['Overview', 'Drives'],
    ['Try a check', 'For Nagios'],
    ['Log', 'Log, newest first'],
    ['Agent', 'Shadow mode'],
  ]) {
    await view(name)
    if (name === 'Try a check') await page.getByRole('button', {name: 'Run'}).click()
    await card(last).waitFor()
    await page.getByText('Loading…').first().waitFor({state: 'detached'})
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340, name)
  }
  assert.match(await card('Listeners').innerText(), /NRPE[^]*127\.0\.0\.1, port \d+[^]*Web/)
  assert.match(await card('Risks').innerText(), /can read any file/)
  assert.match(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), /^rgb\(\d\d, \d\d, \d\d\)$/)
})
