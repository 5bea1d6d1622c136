import type {VNode} from 'preact'
import {useEffect, useRef} from 'preact/hooks'
import uPlot from 'uplot'
import type {CpuPoint} from '../page-data'

const HEIGHT = 190

/** The canvas knows no variables of CSS, so each is looked up whenever it is drawn. */
const colour = (name: string) => (): string => getComputedStyle(document.documentElement).getPropertyValue(name)

function clock(seconds: number, withSeconds: boolean): string {
  return new Date(seconds * 1000).toTimeString().slice(0, withSeconds ? 8 : 5)
}

function optionsFor(width: number): uPlot.Options {
  const axis = {
    stroke: colour('--quiet'),
    grid: {stroke: colour('--line'), width: 1},
    ticks: {show: false},
    font: '12px system-ui, sans-serif',
  }
  const line = (label: string, name: string): uPlot.Series => ({
    ...{label, stroke: colour(name), width: 1.5, points: {show: false}},
    fill: () => `${colour(name)()}2a`,
    value: (plot, value, series) => `${value ?? plot.data[series]!.at(-1)}%`,
  })
  return {
    width,
    height: HEIGHT,
    padding: [10, 24, 0, 0],
    cursor: {y: false, drag: {x: false, y: false}},
    scales: {y: {range: [0, 100]}},
    axes: [
      {
        ...axis,
        size: 28,
        space: 80,
        values: (_, splits, _axis, _space, step) => splits.map((one) => clock(one, step < 60)),
      },
      {...axis, size: 44, values: (_, splits) => splits.map((one) => `${one}%`)},
    ],
    series: [
      {label: 'At', value: (plot, value) => clock(value ?? plot.data[0].at(-1)!, true)},
      line('In use', '--accent'),
      line('In the kernel', '--second'),
    ],
  }
}

export function CpuPlot({points}: {points: readonly CpuPoint[]}): VNode {
  const box = useRef<HTMLDivElement>(null)
  const plot = useRef<uPlot | undefined>(undefined)
  const data: uPlot.AlignedData = [
    points.map(({time}) => time / 1000),
    points.map(({total}) => total),
    points.map(({kernel}) => kernel),
  ]
  useEffect(() => {
    const element = box.current!
    const made = (plot.current = new uPlot(optionsFor(element.clientWidth), data, element))
    const observer = new ResizeObserver(() => made.setSize({width: element.clientWidth, height: HEIGHT}))
    const [dark, redraw] = [matchMedia('(prefers-color-scheme: dark)'), (): void => made.redraw(true, true)]
    observer.observe(element)
    dark.addEventListener('change', redraw)
    return () => {
      dark.removeEventListener('change', redraw)
      observer.disconnect()
      made.destroy()
    }
  }, [])
  useEffect(() => plot.current?.setData(data), [points])
  const peak = Math.max(...points.map(({total}) => total))
  return (
    <div
      ref={box}
      class="plot"
      role="img"
      aria-label={`CPU in use: ${points.at(-1)!.total}% now, and ${peak}% at most`}
    />
  )
}
