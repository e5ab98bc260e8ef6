// Shows what Page.json() describes. Every name is set as text, never as markup.
'use strict';

const POLL_MILLIS = 500;
const MARGINS = {left: 64, right: 22};
const MOST_LEGEND_LINES = 3;
const MARK_BAND = 14;
const charts = new Map();
let slider;

const byId = id => document.getElementById(id);

function brief(value) {
  const rounded = Number(value.toPrecision(7));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

function append(parent, tag, text = '') {
  return parent.appendChild(Object.assign(document.createElement(tag), {textContent: text}));
}

function showBlock(block) {
  if (!block.rows) {
    append(byId('blocks'), 'p', block.text).classList.toggle('fault', block.fault === true);
    return;
  }
  const frame = Object.assign(append(byId('blocks'), 'div'), {className: 'table'});
  const table = append(frame, 'table');
  const columns = Math.max(...block.rows.map(row => row.length));
  const heading = j => block.rows.slice(0, block.headings).map(row => row[j] ?? '').join(' ').trim();
  block.rows.forEach((row, i) => {
    const line = append(table, 'tr');
    const cells = row.map(text => append(line, i < block.headings ? 'th' : 'td', text));
    // A short row's last cell runs on.
    if (row.length < columns) {
      cells.at(-1).colSpan = columns - row.length + 1;
    }
    // For a stacked table, in which each cell has its heading beside it.
    cells.forEach((cell, j) => cell.dataset.heading = j > 0 || /^\W?\d/.test(row[0]) ? heading(j) : '');
  });
}

/** A table that is too wide becomes a list, so that no number is cut off. */
function stackWideTables() {
  for (const frame of document.querySelectorAll('.table')) {
    frame.classList.remove('stacked');
    frame.classList.toggle('stacked', frame.scrollWidth > frame.clientWidth);
  }
}

function curve(one) {
  const dashed = one.style === 'BOUND' || one.style === 'REFERENCE';
  return {
    name: one.label,
    type: one.style === 'DOTS' ? 'scatter' : 'line',
    data: one.across.map((at, i) => [at, one.up[i]]),
    color: one.colour,
    step: one.style === 'STAIRS' || one.style === 'REFERENCE' ? 'end' : false,
    showSymbol: one.style === 'JOINED_DOTS',
    symbol: 'circle',
    symbolSize: one.style === 'DOTS' && one.up.length > 100 ? 4 : 6,
    lineStyle: {width: dashed ? 1 : 1.5, type: dashed ? 'dashed' : 'solid'},
    emphasis: {disabled: true},
    // The subject is drawn over its rivals.
    z: one.colour === '#0072b2' ? 4 : 3,
  };
}

const namesMarks = plot =>
  plot.marks.length > 0 && byId('traces').querySelector('figure > div')?.id === `plot-${plot.name}`;

/** The topmost plot names them, above its curves, each unless it would touch the last. */
function marks(plot, chart, span) {
  const perPixel = (span.max - span.min) / (chart.getWidth() - MARGINS.left - MARGINS.right);
  let free = -Infinity;
  const data = plot.marks.map(mark => {
    const show = namesMarks(plot) && mark.at >= free;
    free = show ? mark.at + perPixel * (6 * mark.label.length + 6) : free;
    return {name: mark.label, xAxis: mark.at, label: {show}};
  });
  return {
    type: 'line',
    markLine: {
      silent: true,
      symbol: 'none',
      lineStyle: {color: '#aaa', type: 'dotted'},
      label: {formatter: '{b}', position: 'end', align: 'left', distance: 3, color: '#666', fontSize: 10},
      data,
    },
  };
}

/** A series leaves out points that repeat their neighbours, so each is read at the last before. */
function readOut(plot, chart, at) {
  const box = document.createElement('div');
  const shown = chart.getOption().legend[0].selected;
  append(box, 'b', `${plot.across} ${brief(at)}`);
  for (const one of plot.series.filter(one => one.style !== 'BOUND' && shown[one.label] !== false)) {
    const i = one.across.findLastIndex(x => x <= at);
    if (i >= 0 && (one.style !== 'DOTS' || one.across[i] === at)) {
      append(box, 'div', `${one.label}: ${brief(one.up[i])}`).style.color = one.colour;
    }
  }
  return box;
}

/** About how many lines a legend wraps to. */
function legendLines(labels, width) {
  let lines = 1;
  let used = 0;
  for (const entry of labels.map(label => 42 + 7 * label.length)) {
    lines += used > 0 && used + entry > width ? 1 : 0;
    used = used + entry > width ? entry : used + entry;
  }
  return lines;
}

function options(plot, chart, span) {
  const named = plot.series.filter(one => one.style !== 'BOUND');
  // An entry has a dot only if its curve does.
  const entries = named.map(one =>
    ({name: one.label, itemStyle: {opacity: one.style.endsWith('DOTS') ? 1 : 0}}));
  const least = Math.min(...plot.series.map(one => Math.min(...one.up.map(Math.abs))));
  const lines = legendLines(named.map(one => one.label), chart.getWidth());
  const wraps = lines <= MOST_LEGEND_LINES;
  const legendHeight = 28 + (wraps ? 22 * (lines - 1) : 0);
  const axis = {nameLocation: 'middle', axisLine: {onZero: false}, scale: true};
  const axisLabel = {formatter: brief, hideOverlap: true};
  return {
    animation: false,
    grid: {...MARGINS, top: legendHeight + (namesMarks(plot) ? MARK_BAND : 0), bottom: 40},
    legend: {type: wraps ? 'plain' : 'scroll', itemGap: 8, data: entries, show: named.length > 1, right: 0},
    tooltip: plot.onTimeAxis
      ? {trigger: 'axis', confine: true, formatter: near => readOut(plot, chart, near[0].axisValue)}
      : {confine: true, formatter: ({seriesName, value}) =>
          append(new DocumentFragment(), 'div', `${seriesName}: ${value.map(brief).join(', ')}`)},
    xAxis: {
      ...axis,
      // The time axis ends with the run, which is seldom at a round number.
      axisLabel: {...axisLabel, showMaxLabel: !plot.onTimeAxis},
      name: plot.across,
      nameGap: 24,
      minInterval: plot.countsAcross ? 1 : 0,
      ...(plot.onTimeAxis ? span : {}),
    },
    yAxis: {
      ...axis,
      axisLabel,
      name: plot.up,
      nameGap: 48,
      type: plot.logarithmic ? 'log' : 'value',
      splitNumber: plot.onTimeAxis ? 3 : 5,
      // Totals that agree to five digits are drawn level.
      minInterval: plot.onTimeAxis ? 0 : 10 ** Math.floor(Math.log10(least) - 3),
      min: plot.least,
      max: plot.most,
    },
    series: [...plot.series.map(curve), marks(plot, chart, span)],
  };
}

function newChart(plot) {
  const figure = append(byId(plot.onTimeAxis ? 'traces' : 'plots'), 'figure');
  append(figure, 'figcaption', plot.title);
  const chart = echarts.init(Object.assign(append(figure, 'div'), {id: `plot-${plot.name}`}));
  chart.group = plot.onTimeAxis ? 'time' : undefined;
  chart.setOption({xAxis: {}, yAxis: {}, dataZoom: [{id: 'time', type: 'inside', filterMode: 'none'}]});
  // Without Ctrl the wheel scrolls the page.
  figure.addEventListener('wheel', event => event.ctrlKey || event.stopPropagation(), true);
  charts.set(plot.name, chart);
  return chart;
}

function showSlider(span) {
  if (!slider) {
    byId('zoom').hidden = byId('help').hidden = false;
    slider = Object.assign(echarts.init(byId('zoom')), {group: 'time'});
    slider.setOption({
      xAxis: {show: false},
      yAxis: {show: false},
      dataZoom: [{id: 'time', ...MARGINS, top: 10, height: 20, labelFormatter: brief, brushSelect: false}],
    });
    echarts.connect('time');
  }
  slider.setOption({xAxis: span});
}

function show(content) {
  byId('subtitle').textContent = content.subtitle;
  byId('blocks').replaceChildren();
  content.blocks.forEach(showBlock);
  stackWideTables();
  for (const [name, chart] of charts) {
    if (!content.plots.some(plot => plot.name === name)) {
      chart.getDom().parentElement.remove();
      chart.dispose();
      charts.delete(name);
    }
  }
  const ends = content.plots.filter(plot => plot.onTimeAxis).flatMap(plot => plot.series)
    .flatMap(one => [one.across[0], one.across.at(-1)]);
  const span = {min: Math.min(...ends), max: Math.max(...ends)};
  if (ends.length > 0) {
    showSlider(span);
  }
  for (const plot of content.plots) {
    const chart = charts.get(plot.name) ?? newChart(plot);
    chart.setOption(options(plot, chart, span), {replaceMerge: 'series'});
  }
  if (content.live) {
    setTimeout(poll, POLL_MILLIS);
  }
}

function poll() {
  fetch('content').then(answer => answer.json()).then(show, () =>
    showBlock({text: 'retc has ended; this is the last that it sent.', fault: true}));
}

show(JSON.parse(byId('content').textContent));
addEventListener('resize', () => {
  stackWideTables();
  [slider, ...charts.values()].forEach(chart => chart?.resize());
});
