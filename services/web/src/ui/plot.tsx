import { useEffect, useRef } from 'react';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import './plot.css';
import type { Series } from './bars.tsx';
import { compact } from './format.ts';

export interface Line extends Series {
  readonly values: readonly (number | null)[];
  /** `area` is filled, `limit` is dashed, and `marks` has points and no line. */
  readonly look?: 'area' | 'limit' | 'marks';
}

interface PlotProps {
  /** What the plot shows, for those who cannot see it. */
  readonly label: string;
  readonly xLabel: string;
  readonly x: readonly number[];
  readonly lines: readonly Line[];
  readonly height?: number;
  readonly format?: (value: number) => string;
}

const FONT = '11px "IBM Plex Sans Variable", system-ui, sans-serif';
const WHOLE_STEPS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((step) => [step, 2 * step, 5 * step]);

/** A canvas knows no CSS variables, so an element works the colour out, at each draw. */
function colorOf(element: HTMLElement, name: string, opacity = 100): () => string {
  return () => {
    element.style.outlineColor = `color-mix(in srgb, var(${name}) ${opacity}%, transparent)`;
    return getComputedStyle(element).outlineColor;
  };
}

function swatchOf(line: Line | undefined): string {
  const color = `var(${line?.color})`;
  return line?.look === 'limit' ? `linear-gradient(${color}, ${color}) center / 100% 1.5px no-repeat` : color;
}

function optionsFor(element: HTMLElement, props: PlotProps): uPlot.Options {
  const { xLabel, lines, height = 130, format = compact } = props;
  const axis = { font: FONT, stroke: colorOf(element, '--ink-faint'), ticks: { show: false }, gap: 4 };
  return {
    width: element.clientWidth,
    height,
    padding: [8, 12, 0, 0],
    cursor: { y: false, drag: { x: false } },
    scales: { x: { time: false }, y: { range: (_plot, _min, max) => [0, (max || 1) * 1.08] } },
    axes: [
      { ...axis, size: 22, grid: { show: false }, incrs: WHOLE_STEPS },
      {
        ...axis,
        size: 42,
        space: 22,
        grid: { stroke: colorOf(element, '--line'), width: 1 },
        values: (_plot, ticks) => ticks.map(format),
      },
    ],
    legend: { markers: { width: 0, fill: (_plot, index) => swatchOf(lines[index - 1]) } },
    series: [
      { label: xLabel, value: (_plot, value) => value ?? '' },
      ...lines.map(
        ({ label, color, look }): uPlot.Series => ({
          label,
          pxAlign: look === 'limit',
          stroke: colorOf(element, color),
          width: look === 'marks' ? 0 : look === 'limit' ? 1 : 1.75,
          dash: look === 'limit' ? [6, 5] : undefined,
          fill: look === 'area' ? colorOf(element, color, 13) : undefined,
          points: {
            show: (plot) => look === 'marks' || plot.data[0].length === 1,
            size: 6,
            width: 0,
            fill: colorOf(element, color),
          },
          value: (_plot, value) => (value == null ? '' : format(value)),
        }),
      ),
    ],
  };
}

export function Plot(props: PlotProps) {
  const holder = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const shape = props.lines.map(({ label }) => label).join();

  // biome-ignore lint/correctness/useExhaustiveDependencies: new values are given to the plot that is there, below
  useEffect(() => {
    const element = holder.current as HTMLDivElement;
    const made = new uPlot(optionsFor(element, props), undefined, element);
    plot.current = made;
    const repaint = () => made.redraw(false, true);
    const size = new ResizeObserver(() => made.setSize({ width: element.clientWidth, height: made.height }));
    const theme = new MutationObserver(repaint);
    const system = matchMedia('(prefers-color-scheme: dark)');
    size.observe(element);
    theme.observe(document.documentElement, { attributeFilter: ['data-theme'] });
    system.addEventListener('change', repaint);
    return () => {
      size.disconnect();
      theme.disconnect();
      system.removeEventListener('change', repaint);
      made.destroy();
    };
  }, [shape]);

  useEffect(() => {
    plot.current?.setData([[...props.x], ...props.lines.map(({ values }) => [...values])]);
  }, [props.x, props.lines]);

  return <div className="plot" role="img" aria-label={props.label} ref={holder} />;
}
