// <cii-chart data-kind data-chart>: turns the figures that the server put on the page into ECharts options.
const LETTERS = ['A', 'B', 'C', 'D', 'E'];
const DAY_MS = 86400000;

// A colour of the style sheet, as the theme now has it.
function ink(name) {
  const probe = document.body.appendChild(document.createElement('i'));
  probe.style.color = `var(--${name})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

const fixed = value => value == null ? '–' : value.toFixed(2);
const dayOf = ms => new Date(ms).toLocaleDateString('en-GB', { day: 'numeric', month: 'short', timeZone: 'UTC' });
const letterOf = (cii, limits) => limits && cii != null ? ` (${LETTERS[limits.filter(limit => cii > limit).length]})` : '';
const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
const legend = options => ({ textStyle: { color: ink('quiet') }, ...options });

function axis(options) {
  return {
    axisLine: { lineStyle: { color: ink('rule') } },
    splitLine: { show: false },
    nameTextStyle: { color: ink('quiet'), align: 'left' },
    ...options,
    axisLabel: { color: ink('quiet'), hideOverlap: true, ...options.axisLabel },
  };
}

function valueAxis(name, options) {
  const axisLabel = { showMinLabel: options?.min === undefined || options.min === 0, showMaxLabel: options?.max === undefined };
  return axis({ type: 'value', name, splitLine: { lineStyle: { color: ink('rule') } }, axisLabel, ...options });
}

function line(name, data, colour, style) {
  return { name, data, type: 'line', showSymbol: data.length === 1, color: ink(colour), lineStyle: { width: 2.5, ...style } };
}

// The ratings as stripes behind a chart, each with its letter in the margin.
function bands(limits, min, max) {
  const edges = limits ? [min, ...limits, max] : [];
  const data = edges.slice(1).map((top, i) => [
    {
      name: LETTERS[i],
      yAxis: edges[i],
      itemStyle: { color: echarts.color.modifyAlpha(ink(LETTERS[i]), 0.2) },
      label: { position: 'right', color: ink('text'), fontWeight: 'bold' },
    },
    { yAxis: top },
  ]);
  return { type: 'line', data: [], markArea: { silent: true, data } };
}

const kinds = {
  year({ unit, from, to, limits, course, fan, isPlan }) {
    // The first days of a year swing far, and may leave the chart.
    const settled = course.filter(([time], i) => time > course[0][0] + 21 * DAY_MS || i >= course.length - 7);
    const values = [...settled.map(day => day[1]), ...fan.flatMap(step => step.slice(1)), ...limits ?? []].filter(v => v != null);
    const [min, max] = [Math.min(...values) * 0.93, Math.max(...values) * 1.06];
    const ahead = isPlan ? 'With the measures' : 'Projected';
    const column = i => fan.map(step => [step[0], step[i]]);
    const outline = [...column(2), ...column(3).reverse()];
    const series = [
      line('Year to date', course, 'text'),
      ...isPlan ? [line('As it goes', column(4), 'quiet', { type: 'dotted', width: 2 })] : [],
      ...fan.length ? [line(ahead, column(1), 'main', { type: 'dashed' }), {
        name: '90 % range', type: 'custom', color: echarts.color.modifyAlpha(ink('main'), 0.3), clip: true, silent: true,
        data: [outline[0]],
        renderItem: (_, api) =>
          ({ type: 'polygon', shape: { points: outline.map(point => api.coord(point)) }, style: { fill: api.visual('color') } }),
      }] : [],
    ];
    return {
      legend: legend({ bottom: 0, selectedMode: false, icon: 'roundRect', itemHeight: 5, itemWidth: 16 }),
      grid: { bottom: isPlan ? 66 : 52 },
      xAxis: axis({ type: 'time', min: from, max: to, axisLabel: { formatter: '{MMM}', showMaxLabel: false } }),
      yAxis: valueAxis(unit, { min, max, ...limits && { splitLine: { show: false } } }),
      series: [bands(limits, min, max), ...series],
      tooltip: {
        trigger: 'axis',
        formatter: ([{ value: [time, cii] }]) => {
          const step = fan.slice(1).find(each => each[0] === time);
          const rated = value => `${fixed(value)} ${unit}${letterOf(value, limits)}`;
          return step
            ? `${dayOf(time - 1)}\n${ahead}: ${rated(step[1])}\n${fixed(step[2])} to ${fixed(step[3])}`
            : `${dayOf(time)}\nYear to date: ${rated(cii)}`;
        },
      },
    };
  },

  windows({ unit, limits, bars }) {
    // A few miles out of port give a huge CII, which is cut off at the top.
    const values = bars.map(bar => bar[1]).filter(cii => cii != null);
    const max = 1.2 * Math.max(percentile(values, 0.9) ?? 0, limits?.[3] ?? 0) || 1;
    const isFew = bars.length <= 14;
    const inks = Object.fromEntries(LETTERS.map(letter => [letter, ink(letter)]));
    const unrated = ink('main');
    const data = bars.map(([, value, letter]) => ({
      value: value == null ? null : Math.min(value, max),
      itemStyle: { color: inks[letter] ?? unrated },
      label: { show: isFew && letter != null, position: 'insideTop', formatter: letter ?? '', fontWeight: 'bold' },
    }));
    const keys = limits ? LETTERS.map(name => ({ name, type: 'bar', stack: 'one', color: ink(name) })) : [];
    return {
      legend: legend({ top: 0, right: 0, selectedMode: false, itemWidth: 12, itemHeight: 12 }),
      grid: { right: 4 },
      xAxis: axis({ type: 'category', data: bars.map(bar => bar[0]) }),
      yAxis: valueAxis(unit, { min: 0, max, splitNumber: 4 }),
      series: [{ type: 'bar', stack: 'one', barMaxWidth: 48, data }, ...keys],
      tooltip: {
        trigger: 'axis',
        formatter: ([{ dataIndex }]) => {
          const [start, cii, note] = bars[dataIndex];
          return `${start}\n${cii == null ? note : `${fixed(cii)} ${unit}${note ? ` (${note})` : ''}`}`;
        },
      },
    };
  },

  fit({ unit, live, shadow }) {
    const values = [...live, ...shadow].flatMap(day => [day.actual, day.predicted]);
    const [min, max] = [Math.min(...values) * 0.9, Math.min(Math.max(...values) * 1.05, percentile(values, 0.9) * 1.6)];
    const dots = (name, days, colour, symbol) => days.length === 0 ? [] : [{
      name, symbol, type: 'scatter', symbolSize: 7, color: ink(colour),
      data: days.map(day => [day.actual, day.predicted, day.day]),
    }];
    const nameBelow = { nameLocation: 'middle', nameGap: 26, nameTextStyle: { color: ink('quiet') } };
    return {
      legend: legend({ top: 0, right: 0 }),
      grid: { bottom: 44 },
      xAxis: valueAxis(`Actual, ${unit}`, { min, max, ...nameBelow }),
      yAxis: valueAxis(`Predicted, ${unit}`, { min, max }),
      series: [
        { ...line('', [[min, min], [max, max]], 'quiet', { type: 'dashed', width: 1 }), silent: true },
        ...dots('Live', live, 'main', 'circle'),
        ...dots('Shadow', shadow, 'accent', 'triangle'),
      ],
      tooltip: {
        formatter: ({ seriesName, value: [actual, predicted, day] }) =>
          `${day}\nActual: ${fixed(actual)} ${unit}\n${seriesName}: ${fixed(predicted)} ${unit}`,
      },
    };
  },
};

customElements.define('cii-chart', class extends HTMLElement {
  static observedAttributes = ['data-chart'];

  #chart;
  #watcher = new ResizeObserver(() => this.#chart.resize());

  connectedCallback() {
    this.#chart = echarts.init(this.appendChild(document.createElement('div')), null, { renderer: 'svg' });
    this.#watcher.observe(this);
    this.draw();
  }

  disconnectedCallback() {
    this.#watcher.disconnect();
    this.#chart.dispose();
  }

  attributeChangedCallback() {
    if (this.#chart) this.draw();
  }

  draw() {
    const options = kinds[this.dataset.kind](JSON.parse(this.dataset.chart));
    this.#chart.setOption({
      ...options,
      animation: false,
      useUTC: true,
      textStyle: { fontFamily: getComputedStyle(this).fontFamily },
      grid: { left: 40, right: 22, top: 32, bottom: 24, ...options.grid },
      // Rich text is drawn, and never taken for markup.
      tooltip: {
        renderMode: 'richText', confine: true, backgroundColor: ink('card'), borderColor: ink('edge'),
        textStyle: { color: ink('text') }, ...options.tooltip,
      },
    }, { notMerge: true });
  }
});

const redraw = () => document.querySelectorAll('cii-chart').forEach(chart => chart.draw());
addEventListener('theme', redraw);
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', redraw);
